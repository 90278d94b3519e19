(* A tactic that compares a formula printed from the reference with the theorem's own. *)

(* Printed comes last, since the library has a [floor] too. *)
From Proofs Require Export Spelling Printed.

(* With the largest step, κ is at its cap. The reference has no branch there to say so. *)
Lemma kappa_at_its_cap C size t risk : 2 < C -> 2 <= size -> 1 <= t ->
  ~ sqrt (ln (2 * size) / t) < 1 / 2 -> kappa_of C (r_of C size t risk) = 1 / 1000.
Proof.
  intros Factor Size T Capped. unfold kappa_of, r_of, gain_bound, step_size, deviation, G_of, c_of.
  rewrite (Rmin_left (1 / 2)) by lra. apply Rmin_left.
  assert (Log : 0 < ln (2 * size) / t) by (positive; apply ln_positive; lra).
  pose proof (sqrt_pos (ln (1 / (risk / 2)) / (2 * t))) as Root. set (root := sqrt (_ / (2 * t))) in *.
  apply Rle_trans with ((C - 1) * (2 * (ln (2 * size) / t) + 1 / 2) + (2 * C - 3) * root); [nra |].
  right. field. lra.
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

(* Of a root, only its sign is needed. A step size divides, so its root must be above 0. *)
Ltac forget_roots :=
  repeat match goal with
  | Known : ?name = sqrt _ |- _ =>
      first [ assert (0 < name) by (rewrite Known; apply sqrt_lt_R0; positive)
            | assert (0 <= name) by (rewrite Known; apply sqrt_pos) ]; clear Known
  end.

Lemma respelled a b u v : u <= v -> a = u -> b = v -> a <= b.
Proof. lra. Qed.

(* Some branch says this, though it may spell the two sides differently. *)
Ltac by_a_branch :=
  lra || match goal with
  | Branch : ?u < ?v |- _ => apply (respelled _ _ _ _ (Rlt_le u v Branch)); field; lra
  | Branch : ~ ?u < ?v |- _ => apply (respelled _ _ _ _ (Rnot_lt_le u v Branch)); field; lra
  end.

(* The branch that the reference took settles the minimum. *)
Ltac settle_minima :=
  unfold Rgt in *;
  repeat match goal with
  | |- context [Rmin ?a ?b] =>
    lazymatch b with context [Rmin] => fail | _ => idtac end;
    first [rewrite (Rmin_left a b) by by_a_branch | rewrite (Rmin_right a b) by by_a_branch]
  end.

Ltac compare_formulas size :=
  cbv zeta; intros; rewrite ?kappa_at_its_cap by lra;
  repeat match goal with Branch : context [sqrt] |- _ => revert Branch end;
  write_out_promises; cbv [kappa_of r_of G_of c_of gain_bound step_size deviation error];
  rewrite ?(floor_of_pairs size) by lra;
  assert (Two : 0 < ln 2) by (apply ln_positive; lra);
  assert (Size : 0 < ln (INR size)) by (apply ln_positive; lra); revert Two Size;
  split_logarithms; name_values ln; intros Two Size; name_values sqrt; forget_roots;
  intros; settle_minima;
  repeat split; first [lra | try right; field; lra | nra].

(* The formulas of factor-two have a root within a root, and branch on both. *)
Ltac compare_nested_roots delta :=
  cbv [factor epsilon promise of_factor_two two_margin two_drift round_limit has_enough odds sure_total two_shortfall];
  unfold Rgt; rewrite !(Rmult_1_r delta);
  set (y := sqrt (2 * ln _ / _)); set (q := sqrt (ln _ / _)); set (r := 2 * q * (2 + q) / (1 - q));
  assert (Drift : q < 1 -> 0 <= r)
    by (pose proof (sqrt_pos _ : 0 <= q); intros; apply div_nonneg; nra);
  clearbody y q r; intros; destruct (is_true _); try (exfalso; tauto);
  try first [rewrite (Rmin_left r) by lra | rewrite (Rmin_right r) by lra]; settle_minima; repeat split;
  first [ reflexivity | lra | apply Rle_trans with (1 := Rmin_l _ _); lra | apply Rmin_r
        | apply round_up_by_floor; [apply div_nonneg; [do 2 try apply Rmult_le_pos |] |]; lra ].

(* One comparison for each path through the code. *)
Ltac compare_paths :=
  repeat apply conj; intros size M n s delta bound C least alpha c gap -> Several Samples Draws Delta Bound Factor Alpha;
  lazymatch goal with |- context [of_factor_two] => compare_nested_roots delta | _ => compare_formulas size end.
