"""Layer 5: simples, specifications, series and sampling."""
