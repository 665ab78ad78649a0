"""Classical shadows from designed settings: few programs that read whole families of observables evenly."""
