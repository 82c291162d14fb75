"""What the user wrote: the schema of the house file."""
