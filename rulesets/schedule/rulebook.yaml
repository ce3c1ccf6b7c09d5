# yaml-language-server: $schema=../../compiler/rulec/source/schema.json
format: 2
exchange: Quayside Options LLC
title: Quayside Options Rules
calendar: XNYS
notice: This exchange and its rules are fictional.
