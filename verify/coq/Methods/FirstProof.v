(* The first proof of factor 3: every certificate is sound, and the search always finds one. *)

From Proofs Require Export Witnesses Matches.

Section Search.
Variables (m : nat) (w apart : nat -> nat -> R).

Lemma proves_near_iff j witnesses : proves_near m w apart j witnesses = true <->
  length witnesses = m /\ (forall k, In k (j :: witnesses) -> (k < m)%nat) /\
  forall i, (i < m)%nat -> apart i j <= 2 * w (nth i witnesses O) i.
Proof.
  unfold proves_near. rewrite !andb_true_iff, !forallb_forall, Nat.eqb_eq.
  setoid_rewrite Nat.ltb_lt. setoid_rewrite at_most_true. setoid_rewrite in_below. apply and_assoc.
Qed.

Hypothesis some : (1 <= m)%nat.
Hypothesis nonneg : forall i j, 0 <= w i j.
Hypothesis covered : forall i j, (i < m)%nat -> (j < m)%nat -> apart i j <= w i j + w j i.

(* Once all are scanned, the witnesses show each Ŵ, and the smallest Ŵ has a proof. *)
Lemma proved_at_last scanned : incl (below m) scanned ->
  proves_near m w apart (best_first m w) (map (strongest_seen m w scanned) (below m)) = true.
Proof.
  intros All. set (j := best_first m w). assert (J : (j < m)%nat) by now apply argmin_below.
  rewrite (map_ext_in _ (fun i => argmax (below m) (fun k => w k i))).
  2: { intros i I%All. unfold strongest_seen. rewrite (proj2 (existsb_exists _ _)); [easy |].
       exists i. now rewrite Nat.eqb_refl. }
  apply proves_near_iff. repeat split.
  - now rewrite map_length, below_length.
  - intros k [<- | (i & <- & _)%in_map_iff]; now apply argmin_below.
  - intros i I. rewrite nth_of_table by assumption.
    pose proof (covered i j I J) as Covered.
    pose proof (strongest_shows_all m w i (fun k => nonneg k i)) as Shown.
    assert (Least : max_semi_distance m w j <= max_semi_distance m w i)
      by now apply (smallest_le m (max_semi_distance m w)).
    assert (Into : forall a b, (a < m)%nat -> w a b <= max_semi_distance m w b).
    { intros a b A. now apply (largest_above _ (fun a => w a b)), in_below. }
    pose proof (Into i j I). pose proof (Into j i J). lra.
Qed.

(* So the search stops at the last scan, if not before. *)
Lemma search_ends waiting : forall scanned, waiting <> [] -> incl (below m) (rev waiting ++ scanned) ->
  exists j witnesses, scan_until_proved m w apart scanned waiting = Some (j, witnesses) /\
                      proves_near m w apart j witnesses = true.
Proof.
  induction waiting as [| k later IH]; [easy |]. intros scanned _ All.
  cbn [rev] in All. rewrite <- app_assoc in All. cbn [scan_until_proved].
  set (witnesses := map _ _).
  pose proof (fun j => filter_In (fun j => proves_near m w apart j witnesses) j (k :: scanned))
    as Proved.
  destruct (filter _ _) as [| j others].
  - apply IH; [intros -> | exact All]. apply (Proved (best_first m w)).
    split; [now apply All, in_below, argmin_below | now apply proved_at_last].
  - exists j, witnesses. split; [reflexivity | apply Proved; now left].
Qed.

Lemma first_proof_ends order : exists j witnesses,
  first_proof m w apart order = Some (j, witnesses) /\ proves_near m w apart j witnesses = true.
Proof.
  apply search_ends.
  - intros [_ Empty]%app_eq_nil. now apply (below_nonempty m).
  - intros i I. rewrite app_nil_r, <- in_rev. auto with datatypes.
Qed.
End Search.

(* The witness against the best candidate shows at most OPT + e. *)
Lemma proved_is_within {task : Task} {masses : Masses} w apart j witnesses : valid -> is_oracle w apart (e 1) sigma ->
  proves_near n w apart j witnesses = true -> is_within on_own_sets j.
Proof.
  intros Best%best_below Oracle (Length & Indices & Shown)%proves_near_iff.
  apply (near_the_best_is_within Oracle); [apply Indices; now left |].
  enough (w (nth best witnesses O) best <= OPT + e 1) by (specialize (Shown best Best); lra).
  apply Oracle, Indices. right. apply nth_In. lia.
Qed.

Theorem proof_certificate_holds : proof_certificate_statement.
Proof. intros task masses Valid. apply (mostly_by_oracle Valid). eauto using proved_is_within. Qed.

Theorem first_proof_holds : first_proof_statement.
Proof.
  intros task masses Valid. apply (mostly_by_oracle Valid). intros gaps Oracle order.
  destruct (first_proof_ends n (w_hat gaps) (distance gaps) (some_candidate Valid) (w_hat_nonneg gaps)
              (covers Oracle) order) as (j & witnesses & Found & Proved).
  exists j, witnesses. eauto using proved_is_within, oracle_bounds_opt.
Qed.

Theorem proof_certified_holds : proof_certified_statement.
Proof.
  intros task masses order Valid. rewrite <- (Rminus_0_r 1). apply (probably_iff Valid), (always_probably Valid); [lra |].
  apply (always_weaken _ _ _ (always_consistent Valid)). intros gaps Consistent.
  apply first_proof_ends; [now apply some_candidate | apply w_hat_nonneg | now apply distance_within_semi_distances].
Qed.
