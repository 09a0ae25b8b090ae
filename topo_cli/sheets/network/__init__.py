"""A least-squares adjustment as a sheet, a plan and a record."""
