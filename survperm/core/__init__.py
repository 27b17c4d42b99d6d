"""The statistics. Nothing here is public: import from `survperm` itself."""
