"""Survey field-book processing. The supported Python interface is `topo_cli.api`."""

__version__ = "1.0.0"
