(* A tactic that compares a formula printed from the reference with the theorem's own. *)

From Proofs Require Export Accuracy.

Definition floor (x : R) := IZR (Int_part x).

(* The only quotient that the reference rounds down is whole already. *)
Lemma floor_of_pairs k x : x = INR k * (INR k - 1) / 2 -> floor x = INR k * (INR k - 1) / 2.
Proof.
  intros ->. rewrite <- (below_length k), <- pairs_length. unfold floor.
  now rewrite Int_part_INR, <- INR_IZR_INZ.
Qed.

(* Split each logarithm into those of its factors. *)
Ltac split_logarithms :=
  repeat match goal with
  | |- context [ln (?a / ?b)] => rewrite (ln_quotient a b) by positive
  | |- context [ln (?a * ?b)] => rewrite (ln_mult a b) by positive
  end; rewrite ?ln_1.

(* Give each value of f a name, and equal arguments the same one. *)
Ltac name_values f :=
  repeat match goal with
  | |- context [f ?a] => first
      [ match goal with
        | Known : ?name = f _ |- _ =>
            replace (f a) with name by (rewrite Known; apply f_equal; field; lra)
        end
      | remember (f a) ]
  end.

(* Of a root, only its sign is needed. *)
Ltac forget_roots :=
  repeat match goal with
  | Known : ?name = sqrt _ |- _ =>
      assert (0 <= name) by (rewrite Known; apply sqrt_pos); clear Known
  end.

(* The branch that the reference took settles the minimum. *)
Ltac settle_minima :=
  repeat match goal with
  | |- context [Rmin ?a ?b] =>
    first [rewrite (Rmin_left a b) by lra | rewrite (Rmin_right a b) by lra]
  end.

Ltac compare_formulas size :=
  cbv [factor epsilon promise on_own_sets on_all_sets with_coins given_bound of_mixture of_medians
       of_improper median_drift gain_bound step_size deviation error];
  rewrite ?(floor_of_pairs size) by lra;
  split_logarithms; name_values ln; name_values sqrt; forget_roots;
  intros; settle_minima;
  repeat split; first [lra | try right; field; lra | nra].

(* One comparison for each path through the code. *)
Ltac compare_paths :=
  repeat apply conj; intros size n s delta bound least -> Several Samples Delta Bound;
  compare_formulas size.
