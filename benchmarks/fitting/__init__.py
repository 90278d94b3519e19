"""``fit`` beside ``fitter`` and scikit-learn's ``GaussianMixture``."""
