(* The hypotheses of the theorems can be met, and their bounds can be below 1. *)

From Proofs Require Export TableInstance Spelling.
From Proofs Require Import Calculus FactorTwoFormulas.

Lemma ln_below x : 0 < x -> ln x <= x - 1.
Proof. intros X. pose proof (exp_above_line (ln x)) as Line. rewrite exp_ln in Line; lra. Qed.

Lemma root_of_log_small x t c : 0 < x -> 0 < t -> 0 <= c -> x - 1 <= c * c * t ->
  0 <= sqrt (ln x / t) <= c.
Proof.
  intros X%ln_below T C Small. split; [apply sqrt_pos |].
  rewrite <- (sqrt_square c C). apply sqrt_le_1_alt, div_le_iff; lra.
Qed.

Theorem concentration_example_holds : concentration_example.
Proof.
  repeat split.
  - rewrite E_uniform by lia. simpl. lra.
  - exists (- 1 / 2). intros next. compare_all; lra.
  - unfold deviation. pose proof (root_of_log_small (1 / (1 / 2)) (2 * 100) (1 / 2)). lra.
  - apply Rlt_le_trans with (exp 0); [apply exp_increasing | rewrite exp_0; lra].
    rewrite Pr_as_E, E_uniform by lia. simpl. decide_events; lra || easy.
Qed.

(** Two point masses, a truth near the first, and a million samples *)

Lemma error_small sets risk : 0 < 2 * sets / risk <= 100 -> 0 <= error sets 1000000 risk <= 1 / 100.
Proof. intros Ratio. apply root_of_log_small; lra. Qed.

Lemma deviation_small width risk : 0 <= width -> 0 < 1 / risk <= 100 ->
  0 <= deviation width 1000000 risk <= width / 100.
Proof.
  intros Width Ratio. unfold deviation.
  assert (0 <= sqrt (ln (1 / risk) / (2 * 1000000)) <= 1 / 100) by (apply root_of_log_small; lra).
  nra.
Qed.

Lemma gain_bound_small G size : 0 < G -> 2 <= size <= 4 -> gain_bound G size 1000000 <= G / 100.
Proof.
  intros Positive Size. unfold gain_bound, step_size. set (root := sqrt _).
  assert (Log : 0 < ln size) by (apply ln_positive; lra).
  assert (Small : 0 <= root <= 1 / 200) by (apply root_of_log_small; lra).
  assert (Square : root * root = ln size / 1000000) by (apply sqrt_sqrt; lra).
  rewrite Rmin_right by lra. replace (ln size) with (root * root * 1000000) by lra.
  apply Rle_trans with (2 * root * G); [right; field |]; nra.
Qed.

Lemma factor_two_small : epsilon of_factor_two 2 1000000 (1 / 2) <= 1 / 10.
Proof. apply factor_two_samples; try lra. pose proof (ln_below (2 * 2 / (1 / 2))). lra. Qed.

(* Give each such term a name, and keep only its bound. *)
Ltac bound_small_terms :=
  repeat match goal with
  | |- context [error ?sets _ ?risk] =>
      pose proof (error_small sets risk ltac:(lra)); set (error sets _ risk) in *
  | |- context [deviation ?width _ ?risk] =>
      pose proof (deviation_small width risk ltac:(lra) ltac:(lra)); set (deviation width _ risk) in *
  | |- context [gain_bound ?G ?size _] =>
      pose proof (gain_bound_small G size ltac:(lra) ltac:(lra)); set (gain_bound G size _) in *
  end.

Definition truth_near_0 x := if x =? 0 then 99 / 100 else 1 / 100.
Definition point i x := if x =? i then 1 else 0.
Definition two_points count := T.Build_Table 2 2 point truth_near_0 count (1 / 2).

Lemma two_points_valid count : (1 <= count)%nat -> @T.valid (two_points count).
Proof.
  intros Some. unfold T.valid. cbn [T.n T.d T.H T.P T.s T.delta two_points].
  repeat split; try lia; try lra; unfold truth_near_0, point.
  - intros x _. compare_all; lra.
  - simpl. lra.
  - intros x _. compare_all; lra.
  - destruct i as [| [| i]]; simpl in *; lra || lia.
Qed.

Lemma two_points_distances count : (1 <= count)%nat -> let task := of_table (two_points count) in
  OPT = 1 / 100 /\ TV_to (H 1%nat) = 99 / 100.
Proof.
  intros (Valid & Distance & _)%two_points_valid%table_holds task.
  assert (Both : TV_to (H O) = 1 / 100 /\ TV_to (H 1%nat) = 99 / 100).
  { rewrite !Distance, !TV_eq by (apply (candidate_valid Valid); simpl; lia).
    cbn [H task of_table T.d T.P T.H two_points]. unfold truth_near_0, point. simpl. split; split_Rabs; lra. }
  destruct Both as [Near Far]. split; [| assumption].
  assert (Least : OPT <= TV_to (H O)) by (apply (smallest_le n (fun i => TV_to (H i))); simpl; lia).
  assert (Index : (best < 2)%nat) by apply (best_below Valid).
  change OPT with (TV_to (H best)) in *. destruct best as [| [| i]]; [assumption | lra | lia].
Qed.

Theorem guarantees_example_holds : guarantees_example.
Proof.
  assert (Million : exists M, INR (Pos.to_nat M) = 1000000) by (exists 1000000%positive; apply INR_IPR).
  destruct Million as [M Million]. exists (two_points (Pos.to_nat M)), M. intros task.
  destruct (two_points_distances _ (Pos2Nat.is_pos M)) as [Opt Far]. fold task in Opt, Far.
  split; [apply two_points_valid; lia | split; [lra |]].
  assert (Two : INR 2 = 2) by (simpl; lra).
  assert (Share : c_of (5 / 2) = 2 / 3) by (unfold c_of; field).
  assert (Gain : G_of (5 / 2) = 3) by (unfold G_of; rewrite Share; field).
  intros masses [<- | [<- | []]]; repeat apply Forall_cons; try apply Forall_nil.
  all: unfold allowed, eps; rewrite Far, Opt; cbn [n s delta task of_table T.n T.s T.delta two_points].
  all: try (rewrite Million, Two; pose proof factor_two_small; change (factor of_factor_two 2) with 2; lra).
  all: write_out_promises.
  all: rewrite Million, Two, ?Share, ?Gain; bound_small_terms; lra.
Qed.
