"""OpenQASM 2 and 3: one parser, an evaluator for users' circuits, a streaming reader and the printer."""
