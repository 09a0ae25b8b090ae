"""One module a job: a typed Book becomes the input of that job's engine."""
