"""One document model, written as HTML, PDF and files for journals."""
