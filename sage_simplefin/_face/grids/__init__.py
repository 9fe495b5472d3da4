"""Grid specifications, as users see them: in words, equations, LaTeX and pictures."""
