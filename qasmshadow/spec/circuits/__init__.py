"""Reading OpenQASM 2 and 3 into the IR's gates, with every angle as the user wrote it."""
