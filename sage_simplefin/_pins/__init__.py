"""Layer 2: pin words, oscillations and the description of P(π)."""
