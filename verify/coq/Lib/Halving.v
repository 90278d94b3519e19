(* Whatever is drawn, no source has an edge to the answer of the halving sets. *)

From Proofs Require Export Accuracy KnownOptPlain.
From Proofs Require Import Calculus.

Section Graph.
Variables (size : nat) (w : nat -> nat -> R) (b risk : R) (source : nat).
Hypothesis several : (2 <= size)%nat.
Hypothesis risk_range : 0 < risk < 1.
Hypothesis source_below : (source < size)%nat.
Hypothesis no_edge_enters : is_source size w b source.
Hypothesis no_loops : forall v, w v v <= b.
Hypothesis b_nonneg : 0 <= b.

Lemma source_seems_low width : 0 < width -> surely (plain_seems_low size w b risk width source) (eq true).
Proof.
  intros Width. apply (surely_bind _ _ _ _ (surely_sample_of _ _ _)). intros drawn Inside.
  apply surely_return, eq_sym, at_most_true. rewrite share_of_none; [on_reals; left; positive |].
  intros u [U%in_below _]%Inside%in_without. now apply less_false, no_edge_enters.
Qed.

Lemma logarithm_large : 1 / 2 <= ln (INR size * INR size / risk).
Proof.
  pose proof (INR_at_least_two _ several). pose proof ln_lt_2.
  apply Rle_trans with (ln 2); [lra |]. apply ln_le. split; [lra | apply le_div_iff; nra].
Qed.

(* At this width the share is exact, and one edge is already too many. *)
Lemma low_at_full_width width v : INR size <= width ->
  surely (plain_seems_low size w b risk width v) (fun low => low = true -> in_neighbours size w b v = []).
Proof.
  intros Wide. unfold plain_seems_low. set (others := without v (below size)). on_reals.
  assert (Few : INR (length others) <= INR size).
  { apply le_INR. rewrite <- (below_length size). apply filter_no_longer. }
  pose proof logarithm_large. pose proof (INR_at_least_two _ several).
  destruct (sample_of_cases others (12 * width) (INR size * INR size / risk))
    as [-> | (t & Draws & _)]; [| nra].
  apply surely_return. rewrite at_most_true. intros Low.
  destruct (in_neighbours size w b v) as [| u rest] eqn:Into; [reflexivity | exfalso].
  assert (U : In u (in_neighbours size w b v)) by (rewrite Into; now left).
  apply in_neighbours_iff in U as [U%in_below Edge].
  assert (Other : In u others)
    by (apply in_without; split; [easy | intros ->; specialize (no_loops v); lra]).
  pose proof (length_positive _ (member_nonempty _ _ Other)).
  pose proof (share_of_one others (fun u => edge w b u v) u Other (proj2 (less_true _ _) Edge))
    as Large.
  assert (Small : 1 / INR (length others) <= 1 / (2 * width)) by exact (Rle_trans _ _ _ Large Low).
  apply (le_div_iff 1 (2 * width)), (Rmult_le_compat_r (INR (length others))) in Small;
    [| lra | lra].
  replace (_ * INR _) with (2 * width) in Small by (field; lra). lra.
Qed.

(* No vertex is its own neighbour. *)
Lemma no_other_neighbours v : other_neighbours size w b v = in_neighbours size w b v.
Proof.
  unfold other_neighbours, in_neighbours, without. induction (below size) as [| u l IH]; [reflexivity |].
  cbn [filter]. destruct (Nat.eqb_spec u v) as [-> | _]; cbn [negb filter]; rewrite IH; [| reflexivity].
  unfold edge at 2. now rewrite (proj2 (less_false _ _) (no_loops v)).
Qed.

Definition is_spared (chosen : option nat) :=
  exists j, chosen = Some j /\ (j < size)%nat /\ w source j <= b.

Lemma bound_stands scans : snd (exact_search size w b scans (below size) (fun _ => 0)) <> [].
Proof.
  pose proof (search_spares_sources size w b ltac:(lia) scans (below size) (fun _ => 0) source)
    as Spared.
  destruct (exact_search _ _ _ _ _ _). apply (member_nonempty source), Spared; auto using incl_refl.
  now apply in_below.
Qed.

(* The source is a suspect, or it has no edge to the answer. The width reaches n in time. *)
Lemma halve_spares scans stages : forall width suspects chosen,
  2 <= width -> INR size <= INR stages + width -> incl suspects (below size) ->
  In source suspects \/ is_spared chosen ->
  surely (plain_halve size w b (S stages) scans risk width suspects chosen) is_spared.
Proof.
  induction stages as [stages IH] using lt_wf_ind.
  intros width suspects chosen Width Enough Inside Hope.
  cbn [plain_halve]. eapply surely_bind.
  { apply surely_first_passing with (p := fun v low =>
      (v = source -> true = low) /\
        (INR size <= width -> low = true -> in_neighbours size w b v = [])).
    intros v _. apply surely_both; apply surely_if.
    - intros ->. apply source_seems_low. lra.
    - apply low_at_full_width. }
  intros [v |].
  - intros (V%Inside%in_below & _ & Last).
    assert (Next : In source (in_neighbours size w b v) \/ is_spared (Some v)).
    { destruct (Rle_dec (w source v) b);
        [right; now exists v | left; apply in_neighbours_iff; split; [easy | lra]]. }
    rewrite no_other_neighbours. destruct (in_neighbours size w b v) as [| u rest] eqn:Into;
      [apply surely_return; now destruct Next |].
    destruct stages as [| stages]; [discriminate Last; [simpl in Enough; lra | reflexivity] |].
    rewrite S_INR in Enough. apply IH; on_reals; try assumption; try lra; [lia |].
    rewrite <- Into. apply incl_filter.
  - intros NoneLow. apply surely_return. pose proof (bound_stands scans). on_reals.
    destruct (snd _); [easy |].
    destruct Hope as [[Low _]%NoneLow | Spared]; [now discriminate Low | easy].
Qed.

Lemma halving_sets_spare scans :
  surely (plain_halve size w b size scans risk 2 (below size) None) is_spared.
Proof.
  replace size with (S (size - 1)) at 2 by lia. apply halve_spares; [lra | | apply incl_refl |].
  - rewrite minus_INR by lia. simpl. lra.
  - left. now apply in_below.
Qed.
End Graph.
