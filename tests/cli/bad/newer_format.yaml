format: 3
filing: SR-EX-2025-001
novelty: yes
