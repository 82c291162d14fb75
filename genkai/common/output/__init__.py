"""What every command shares to show its result: terminal, JSON, workbooks and pictures."""
