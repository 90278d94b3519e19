(* A program that sees the candidates only through its questions needs Ω(min(n², n/δ)) of them.
   This is a theorem about oracles, which are tables of numbers. They need not come from distributions. *)

From Spec Require Export Costs Comparisons SlidingQuantile.
Open Scope R_scope.

(* The semi-distances between different candidates lie in a range, which may be as narrow as one likes. *)
Definition is_oracle low high (w : nat -> nat -> R) :=
  forall i j, if i =? j then w i j = 0 else low <= w i j <= high.

(* The distance that goes with an oracle. The program may ask for it, at the price of a query. *)
Definition both_ways (w : nat -> nat -> R) i j := w i j + w j i.

(* Whichever candidate is the best, the answer is within 2·Ŵ(best) of it with probability 1 − δ.
   The triangle inequality turns this into factor 3. *)
Definition selects n delta low high (program : Program R nat) :=
  forall w best, is_oracle low high w -> (best < n)%nat ->
  Pr (answer w (both_ways w) program)
     (fun j => (j < n)%nat /\ both_ways w best j <= 2 * max_semi_distance n w best) >= 1 - delta.

Definition lower_bound_queries_statement := forall n delta low high program,
  (2 <= n)%nat -> 0 < delta <= 1 / 4 -> 0 <= low < high -> selects n delta low high program ->
  exists w, is_oracle low high w /\
    E (run w (both_ways w) questions program) (fun result => INR (snd result))
      >= Rmin (INR n * INR n) (INR n / delta) / 24.

(* Every range holds an oracle, and the program of sliding-quantile selects. *)
Definition lower_bound_queries_example := forall n delta low high,
  (2 <= n)%nat -> 0 < delta <= 1 / 4 -> 0 <= low < high ->
  (exists w, is_oracle low high w) /\ selects n delta low high (sliding_quantile n (delta / 2)).
