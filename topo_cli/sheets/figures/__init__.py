"""The sheets of `topo reduce`, `topo triangulate` and `topo trilaterate`."""
