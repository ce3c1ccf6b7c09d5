# Frozen. Every later release must open this rulebook, which uses every key that format 2 added. Never edit it.
format: 2
exchange: Frozen Exchange LLC
title: Frozen Rules
calendar: XNYS
hours: {zone: Central, open: 8:30 a.m., close: 3:00 p.m., early_close: 12:00 p.m., early_days: [2024-08-30]}
note_marks: letters
complete_through: 2025-12-31
notice: This rulebook is fictional.
