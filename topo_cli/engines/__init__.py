"""Pure computation in radians and metres. Engines import only `survey` and do no I/O."""
