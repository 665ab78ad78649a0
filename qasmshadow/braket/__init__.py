"""Amazon Braket: devices, fitting, prices and tasks."""
