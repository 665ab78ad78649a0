"""Shadow tomography: pointers that are coupled weakly to shared copies."""
