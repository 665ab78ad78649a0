"""The small types that every method, mitigation and sampler shares."""
