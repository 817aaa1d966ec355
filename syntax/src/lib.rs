//! A lossless, error-tolerant parser and formatter for Singular's language.
