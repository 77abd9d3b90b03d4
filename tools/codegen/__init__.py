"""The compiler of ASN.1 modules. docs/generator.md explains its stages."""
