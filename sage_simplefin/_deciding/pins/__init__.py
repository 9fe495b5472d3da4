"""Pin words, oscillations and the description of P(π)."""
