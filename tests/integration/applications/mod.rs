//! The generator, the pipeline, the C++ subset and parsing at compile time.
