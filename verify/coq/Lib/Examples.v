(* The hypotheses of the theorems can be met, and their bounds can be below 1. *)

From Proofs Require Export Accuracy.
From Proofs Require Import Calculus.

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

Theorem guarantees_example_holds : guarantees_example.
Proof.
  assert (Million : exists t, INR t = 1000000 /\ (1 <= t)%nat).
  { exists (Z.to_nat 1000000). rewrite INR_IZR_INZ, Z2Nat.id; [split; [reflexivity |] |]; lia. }
  destruct Million as (t & Million & Some).
  set (truth x := if x =? 0 then 99 / 100 else 1 / 100). set (point i x := if x =? i then 1 else 0).
  set (task := Build_Task 2 2 point truth t (1 / 2)). exists task.
  assert (Near : TV 2 truth (point O) = 1 / 100)
    by (rewrite TV_eq; unfold truth, point; simpl; split_Rabs; lra).
  assert (Far : TV 2 truth (point 1%nat) = 99 / 100)
    by (rewrite TV_eq; unfold truth, point; simpl; split_Rabs; lra).
  assert (Opt : OPT = 1 / 100).
  { pose proof (smallest_le 2 (fun i => TV 2 truth (point i)) O) as Least.
    pose proof (argmin_below 2 (fun i => TV 2 truth (point i))) as Index.
    unfold OPT, smallest in *. cbn [n d H P task].
    destruct (argmin _ _) as [| [| i]]; [assumption | specialize (Least ltac:(lia)); lra | lia]. }
  split; [| split; [lra |]].
  - unfold valid. cbn [n d H P s delta task]. repeat split; try lia; try lra; unfold truth, point.
    + intros x _. compare_all; lra.
    + simpl. lra.
    + intros x _. compare_all; lra.
    + destruct i as [| [| i]]; simpl in *; lra || lia.
  - assert (Two : INR 2 = 2) by (simpl; lra).
    pose proof (error_small (2 - 1) (1 / 2)) as Own.
    pose proof (error_small (2 - 1) (1 / 2 / 2)) as Halved.
    pose proof (error_small (2 * (2 - 1) / 2) (1 / 2)) as All.
    pose proof (deviation_small 1 (1 / 2)) as Test.
    pose proof (deviation_small 5 (1 / 2 / 3)) as Gains.
    pose proof (deviation_small 4 (1 / 2 / 3)) as Score.
    pose proof (deviation_small 4 (1 / 2 / (3 * 2))) as Scores.
    pose proof (gain_bound_small 1 2) as Improper. pose proof (gain_bound_small (5 / 2) 2) as Medians.
    pose proof (gain_bound_small 3 (2 * 2)) as Quantiles.
    pose proof (deviation_small (3 + 1) (1 / 2 / 2)) as Offsets.
    assert (Share : c_of (5 / 2) = 2 / 3) by (unfold c_of; field).
    assert (Gain : G_of (5 / 2) = 3) by (unfold G_of; rewrite Share; field).
    repeat apply Forall_cons; [.. | apply Forall_nil].
    all: unfold of_medians, of_improper, of_quantiles, r_of, median_drift; spell_out.
    all: cbn [n d H P s delta task].
    all: rewrite Far, Opt, Million, Two, ?Share, ?Gain; lra.
Qed.
