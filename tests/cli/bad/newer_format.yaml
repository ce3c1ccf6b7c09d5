format: 2
filing: SR-EX-2025-001
novelty: yes
