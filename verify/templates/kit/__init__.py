"""What a method's entry in the conformance kit is made of."""
