(* One round of weighted-medians, whatever densities it is told. *)

From Spec Require Export WeightedMedians.
From Proofs Require Export Regret QuantileTests.

(** The proposal keeps at least half of each weight *)

Lemma proposal_spec size w : distribution size w ->
  distribution size (proposal size w) /\ forall i, (i < size)%nat -> w i / 2 <= proposal size w i.
Proof.
  intros Weights. pose proof (some_outcome size w Weights) as Size.
  destruct Weights as [Nonneg Total].
  unfold proposal. on_reals. set (N := INR (2 ^ _)).
  set (counts := sum (below size) (fun i => INR _)).
  assert (Large : 1 <= INR size <= N).
  { split; [now apply INR_positive | now apply le_INR, Nat.log2_log2_up_spec]. }
  assert (Room : counts <= 2 * N).
  { apply Rle_trans with (sum (below size) (fun i => N * w i + 1)).
    - apply sum_le. intros i I%in_below%Nonneg. left. apply round_up_bounds. nra.
    - rewrite sum_add, sum_scale, Total, sum_below_constant. lra. }
  assert (Half : forall i, w i / 2
      <= (INR (round_up (N * w i)) + if i =? 0 then 2 * N - counts else 0) / (2 * N)).
  { intros i. apply le_div_iff; [lra |]. pose proof (round_up_above (N * w i)). compare_all; lra. }
  repeat split; [| | auto].
  - intros i I%Nonneg. specialize (Half i). lra.
  - rewrite sum_div, sum_add, (sum_below_point size O (fun _ => _)) by assumption.
    fold counts. field. lra.
Qed.

(** The gains and the scores *)

Local Notation Profile := (list R).

Section Step.
Variable n : nat.
Implicit Types (state : @State R) (h : Profile) (seen : Profile * Profile).

Definition is_profile h := forall i, (i < n)%nat -> 0 <= density_in i h.
Definition are_profiles seen := is_profile (fst seen) /\ is_profile (snd seen).

Definition median state := low_quantile n density_in (fst state) (1 / 2).
Definition median_test state := test n density_in (fst state) (1 / 2) (median state).
Definition proposed state := mix n (proposal n (fst state)) density_in.
Definition rho state h := median state h / proposed state h.
Definition shortfall state i h := larger (median state h - density_in i h) 0 / proposed state h.

Definition gain i (move : @State R * (Profile * Profile)) :=
  let state := fst move in let at_X := fst (snd move) in let at_Y := snd (snd move) in
  (rho state at_Y * (2 * median_test state i at_Y - 1) - (2 * median_test state i at_X - 1)) / 2.
Definition score i (move : @State R * (Profile * Profile)) :=
  shortfall (fst move) i (snd (snd move)) + (1 - rho (fst move) (snd (snd move))) / 2.

Variable state : @State R.
Hypothesis live : is_live n state.

Lemma sources_valid : distribution n (proposal n (fst state)).
Proof. apply proposal_spec, live. Qed.

Lemma is_median h : is_profile h -> is_quantile n density_in (fst state) h (1 / 2) (median state h).
Proof. intros Nonneg. apply low_is_quantile; [apply live | exact Nonneg | lra]. Qed.

Lemma median_test_range i h : is_profile h -> 0 <= median_test state i h <= 1.
Proof. intros Nonneg. now apply test_range, is_median. Qed.

Lemma median_within_proposed h : is_profile h -> 0 <= median state h <= 4 * proposed state h.
Proof.
  intros Nonneg. split; [now apply is_median |].
  pose proof (quantile_within_mean n density_in _ h (proj1 live) Nonneg _ _ (is_median h Nonneg)) as Mean.
  enough (mix n (fst state) density_in h / 2 <= proposed state h) by lra.
  unfold mix. rewrite <- sum_div. apply sum_le. intros i I%in_below.
  pose proof (proj2 (proposal_spec n _ (proj1 live)) i I) as Half.
  specialize (Nonneg i I). on_reals. nra.
Qed.

Lemma rho_spec h : is_profile h -> 0 <= rho state h <= 4 /\ rho state h * proposed state h = median state h.
Proof. intros Within%median_within_proposed. apply ratio_within; lra. Qed.

(* The first term of a score is ρ times a share in [0, 1]. *)
Lemma shortfall_spec i h : (i < n)%nat -> is_profile h ->
  0 <= shortfall state i h <= rho state h /\ shortfall state i h * proposed state h = larger (median state h - density_in i h) 0.
Proof.
  intros I Nonneg. destruct (rho_spec h Nonneg) as [Rho Product].
  pose proof (median_within_proposed h Nonneg) as Within. specialize (Nonneg i I).
  apply ratio_within; unfold larger; compare_all; lra.
Qed.

Lemma score_range i seen : (i < n)%nat -> are_profiles seen -> - 3 / 2 <= score i (state, seen) <= 5 / 2.
Proof.
  intros I [_ Y]. destruct (shortfall_spec i _ I Y) as [Excess _], (rho_spec _ Y) as [Rho _].
  unfold score. cbn [fst snd]. lra.
Qed.

Lemma gain_bounded seen i : are_profiles seen -> - (5 / 2) <= gain i (state, seen) <= 5 / 2.
Proof.
  intros [X Y]. pose proof (median_test_range i _ X) as First. pose proof (median_test_range i _ Y) as Second.
  destruct (rho_spec _ Y) as [Rho _]. unfold gain. cbn [fst snd]. nra.
Qed.

Lemma gain_balanced seen : are_profiles seen -> sum (below n) (fun i => fst state i * gain i (state, seen)) = 0.
Proof.
  destruct seen as [X Y]. intros [First%is_median%test_mean Second%is_median%test_mean].
  cbn [fst snd] in First, Second. fold (median_test state) in First, Second.
  rewrite (sum_ext _ _ (fun i => rho state Y * (fst state i * median_test state i Y)
    - fst state i * median_test state i X + (1 - rho state Y) / 2 * fst state i)).
  - rewrite sum_add, sum_minus, !sum_scale, First, Second, (proj2 (proj1 live)). lra.
  - intros i _. unfold gain. cbn [fst snd]. lra.
Qed.
End Step.

Definition advance n s state seen := medians_step n (step_size (5 / 2) (INR n) (INR s)) state (fst seen) (snd seen).

Lemma next_is_live n s : (2 <= n)%nat -> (1 <= s)%nat ->
  forall state seen, is_live n state -> are_profiles n seen -> is_live n (advance n s state seen).
Proof.
  intros Several Rounds.
  apply (stays_live Rounds n (5 / 2) (advance n s) (are_profiles n) Several ltac:(lra) (gain n));
    auto using gain_balanced, gain_bounded.
Qed.
