"""The simplest method: each effect is measured on copies of its own."""
