//! The decoders that BPL is compared with.
