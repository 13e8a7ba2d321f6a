"""The upload page: a second door onto `glcpipe.run`."""
