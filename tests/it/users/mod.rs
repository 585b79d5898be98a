//! Users' files and flows.
