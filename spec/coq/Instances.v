(* Tasks that meet the hypotheses: every table, and laws whose support is infinite. *)

From Spec Require TableStatements.
From Spec Require Export Oracles.
Module T := TableStatements.
Open Scope R_scope.

Definition of_table (table : T.Table) : Task := {|
  X := nat; integral := sum (below T.d); n := T.n; s := T.s; delta := T.delta;
  H i x := if x <? T.d then T.H i x else 0;
  P f := sum (below T.d) (fun x => T.P x * f x) |}.

(* There TV is half the sum of the differences, and the oracle is the one that the reference computes. *)
Definition table_statement := forall table : T.Table, T.valid ->
  let task := of_table table in
  valid /\ (forall q, is_density q -> TV_to q = TV T.d T.P q) /\
  forall f, expect (oracle (masses := Exact)) f = E T.samples (fun xs => f (table_gaps T.d T.H (empirical xs))).

(* The limit of the partial sums, where there is one. *)
Definition series (f : nat -> R) := supremum (infinite_sum f).
Definition geometric ratio (x : nat) := (1 - ratio) * ratio ^ x.

Definition geometric_statement := forall n ratios truth s delta,
  (2 <= n)%nat -> (1 <= s)%nat -> 0 < delta < 1 -> 0 < truth < 1 -> (forall i, (i < n)%nat -> 0 < ratios i < 1) ->
  let task := Build_Task nat series n (fun i => geometric (ratios i))
                (fun f => series (fun x => geometric truth x * f x)) s delta in
  valid /\ forall i, (i < n)%nat -> Rabs (truth - ratios i) <= TV_to (H i).

(* Some table has OPT > 0, and for each guarantee a bound below 1 that some candidate breaks. *)
Definition guarantees_example := exists (table : T.Table) M, let task := of_table table in
  T.valid /\ 0 < OPT /\ forall masses, In masses [Exact; Drawn M] ->
  Forall (fun p => allowed p < 1 /\ allowed p < TV_to (H 1%nat))
    [on_own_sets; of_mixture; on_all_sets 3 2; on_all_sets 9 8; given_bound OPT;
     of_buckets; on_all_sets 4 4;
     with_ratio 1; bound_with_coins OPT; of_diameter (1 / 3) 0;
     with_coins 3; with_coins 2; of_medians; of_improper; of_quantiles (5 / 2); of_factor_two].
