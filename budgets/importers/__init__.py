"""From what people type and paste to exact values. No Django here."""
