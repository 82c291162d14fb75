"""Foundation beams and their openings, by the extended continuous beam method (拡張連続梁方式)."""
