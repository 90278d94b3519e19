(* A tactic that compares a bound on cost, printed from Python, with the theorem's own. *)

From Spec Require Export KnownOpt Quantile SlidingQuantile Threshold.
From Proofs Require Export Printed.

(** Bring the theorem's bound into the functions that are printed. *)

Lemma INR_min a b : INR (Nat.min a b) = Rmin (INR a) (INR b).
Proof.
  destruct (Nat.min_spec a b) as [[Less%lt_INR ->] | [More%le_INR ->]].
  - rewrite Rmin_left; lra.
  - rewrite Rmin_right; lra.
Qed.

Lemma smaller_is_Rmin (a b : R) : smaller a b = Rmin a b.
Proof. unfold smaller, Rmin. simpl. now destruct (Rle_dec a b). Qed.

Lemma level_floor_is_power r : level_floor r = / Rpower 2 (INR r).
Proof.
  rewrite Rpower_pow by lra. unfold level_floor. induction r as [| r IH]; simpl in *; [lra |].
  rewrite IH, Rinv_mult. lra.
Qed.

Ltac unfold_bounds :=
  cbv [pair_count known_opt_cost known_opt_scans quantile_cost sliding_bound sliding_step slot_count
       pivot_rank threshold_bound threshold_calls halvings threshold_call_bound threshold_round_bound
       phase_bound large_degree_bound estimate_bound level_count level_draws level_risk phase_draws
       phase_level phase_risk];
  on_reals.

Ltac on_printed_functions :=
  repeat first [rewrite INR_min | rewrite mult_INR | rewrite minus_INR by lia | rewrite S_INR
               | rewrite smaller_is_Rmin | rewrite larger_Rmax | rewrite level_floor_is_power];
  change (INR 0) with 0.

(* A comparison of whole numbers gives two cases, each with a premise on the reals. *)
Ltac split_comparisons :=
  repeat match goal with
  | |- context [(?a <=? ?b)%nat] =>
      destruct (Nat.leb_spec a b) as [Case%le_INR | Case%lt_INR]; revert Case
  end.

(** Name the values of the functions, from the inside out, until only arithmetic is left. *)

Ltac is_arithmetic a :=
  lazymatch a with
  | ?b + ?c => is_arithmetic b; is_arithmetic c
  | ?b - ?c => is_arithmetic b; is_arithmetic c
  | ?b * ?c => is_arithmetic b; is_arithmetic c
  | / IZR _ => idtac
  | IZR _ => idtac
  | _ => is_var a
  end.

(* Values of f with equal arguments get one name. No division is left in these but by a numeral. *)
Ltac name_value f a :=
  is_arithmetic a;
  first [ match goal with
          | Known : ?name = f _ |- _ => replace (f a) with name by (rewrite Known; apply f_equal; field)
          end
        | remember (f a) ].

Ltac name_value2 f a b :=
  is_arithmetic a; is_arithmetic b;
  first [ match goal with
          | Known : ?name = f _ _ |- _ => replace (f a b) with name by (rewrite Known; apply f_equal2; field)
          end
        | remember (f a b) ].

Definition rounded x := INR (round_up x).

Ltac name_all_values :=
  repeat match goal with
  | |- context [INR (round_up ?a)] => change (INR (round_up a)) with (rounded a)
  | |- context [INR ?k] => is_var k; generalize (INR k); intro
  | |- context [total ?count ?part] => generalize (total count part); intro
  end;
  unfold Rdiv; repeat first [rewrite Rinv_mult | rewrite Rinv_inv];
  repeat match goal with
  | |- context [/ ?a] => lazymatch a with IZR _ => fail | _ => name_value Rinv a end
  | |- context [ln ?a] => name_value ln a
  | |- context [rounded ?a] => name_value rounded a
  | |- context [Rpower ?a ?b] => name_value2 Rpower a b
  | |- context [Rmin ?a ?b] => name_value2 Rmin a b
  | |- context [Rmax ?a ?b] => name_value2 Rmax a b
  end.

(* Two sums are compared term by term. A case that contradicts the branches does not occur. *)
Ltac same_value :=
  on_printed_functions;
  repeat match goal with
  | |- context [sum (seq 1 ?k) ?f] =>
      match goal with
      | |- context [total ?count ?part] =>
          rewrite (sum_is_total k f count part) by (intros; cbv beta; same_value)
      end
  end;
  name_all_values; intros; first [field | lra].

(* One comparison for each formula, and each path through its code. *)
Ltac compare_costs :=
  repeat apply conj; intros size k delta error Several Delta; cbv beta zeta;
  unfold_bounds; rewrite ?(floor_of_pairs size) by lra; split_comparisons; same_value.
