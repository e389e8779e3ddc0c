"""From what people type, paste and upload to exact values, with every doubt named. No Django here."""
