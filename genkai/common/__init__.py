"""What every layer shares: errors, findings, units, text, files and output. It knows no house."""
