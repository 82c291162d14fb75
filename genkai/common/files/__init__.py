"""The one layer through which every file is read and written."""
