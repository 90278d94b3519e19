"""`NAME.algorithm`: each row of the method table runs the algorithm of the spec."""
