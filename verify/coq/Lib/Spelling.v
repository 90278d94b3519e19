(* Write out the factor and ε of a guarantee, down to the terms of concentration. *)

From Spec Require Export Promises.

Ltac write_out_promises :=
  cbv [factor epsilon promise on_own_sets on_all_sets with_coins given_bound bound_with_coins of_mixture
       with_ratio of_buckets of_diameter of_medians of_improper of_quantiles r_of median_drift
       error_of sigma_of mu left_of].
