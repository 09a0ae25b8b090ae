"""The answers of `topo cogo`, each as a sheet, a plan and a record."""
