(* One threshold: ⊥ is always right, and a vertex is wrong with probability at most β. *)

From Proofs Require Export ThresholdPlain ThresholdEstimates.

Section Graph.
Variables (n : nat) (w : nat -> nat -> R) (b : R).
Hypothesis some_vertex : (1 <= n)%nat.

(** Progress: a vertex that is found has an edge to a survivor *)

Definition removes V (found : option nat) :=
  forall u, found = Some u -> (u < n)%nat /\ exists v, In v V /\ edge w b u v = true.

(* An estimate above 0 has seen an edge. *)
Lemma first_reaching_removes V l gamma risk : 0 < gamma -> incl l (below n) ->
  surely (first_passing l (plain_reaches w b V gamma risk)) (removes V).
Proof.
  intros Gamma Inside. eapply surely_weaken.
  - apply surely_first_passing
      with (p := fun u passed => passed = true -> exists v, In v V /\ edge w b u v = true).
    intros u _. apply (surely_bind _ _ _ _ (surely_sample_of _ _ _)). intros drawn Drawn.
    apply surely_return. intros Large%at_most_true.
    destruct (share_positive drawn (edge w b u)) as (v & Seen & Edge); [lra | eauto].
  - intros found Found u ->. destruct Found as [U%Inside%in_below Seen]. auto.
Qed.

Lemma large_degree_removes V gamma risk : surely (plain_large_degree n w b V gamma risk) (removes V).
Proof.
  eapply surely_weaken; [apply surely_first_result with (p := fun _ => removes V) |].
  - intros r _. apply (surely_bind _ _ _ _ (surely_level_vertices n some_vertex gamma risk r)).
    intros vertices [_ Inside]. apply first_reaching_removes; [| assumption].
    pose proof (floor_range r). lra.
  - intros [u |]; [now intros (r & _ & Removes) | easy].
Qed.

Section Phases.
Variables (V : list nat) (beta risk : R).
Hypothesis survivors : V <> [].
Hypothesis risks : 0 < risk <= beta /\ beta < 1.

Let t := phase_draws risk.
Let tau := phase_level beta risk.
Let each := phase_risk n risk.

Lemma some_draws : 1 <= INR t.
Proof.
  apply INR_positive, (INR_lt 0). apply Rlt_le_trans with (2 := round_up_above _).
  on_reals. apply Rdiv_lt_0_compat; apply ln_positive, lt_div_iff; lra.
Qed.

Lemma tau_positive : 0 < tau.
Proof. pose proof some_draws. unfold tau, phase_level. on_reals. fold t. positive. Qed.

Lemma each_small : 0 < each /\ INR t * each <= beta.
Proof.
  pose proof some_draws. pose proof (INR_positive n some_vertex).
  unfold each, phase_risk. on_reals. fold t. split; [positive |].
  replace (INR t * _) with (risk / (6 * INR n)) by (field; lra). apply div_le_iff; nra.
Qed.

Lemma prompting_removes : surely (plain_prompting n w b V beta risk) (removes V).
Proof.
  apply surely_after. intros small. apply first_reaching_removes.
  - pose proof tau_positive. fold tau. lra.
  - intros u (v & _ & U)%in_flat_map. now apply incl_filter in U.
Qed.

Lemma surely_small :
  surely (small_survivors n w b V beta t) (fun small => incl small V /\ (length small <= t)%nat).
Proof.
  apply (surely_bind _ _ _ _ (surely_with_replacement t V survivors)). intros drawn [<- Inside].
  apply surely_return.
  split; [apply incl_tran with (2 := Inside), incl_filter | apply filter_no_longer].
Qed.

Lemma spared_survives :
  surely (plain_spared n w b V beta risk) (fun found => forall v, found = Some v -> In v V).
Proof.
  apply (surely_bind _ _ _ _ surely_small). intros small [Inside _].
  apply (surely_weaken _ _ _ (surely_found_in _ _)). auto.
Qed.

(** The second phase of Find-prompting *)

Variable best : nat.
Hypothesis best_below : (best < n)%nat.

Let is_spared found := forall v, found = Some v -> w best v <= b.

(* If the best candidate has few edges, one of the t draws would have to hit them. *)
Lemma spared_if_sparse : share V (edge w b best) <= 4 * tau ->
  likely beta (plain_spared n w b V beta risk) is_spared.
Proof.
  intros Sparse. pose proof tau_positive. pose proof some_draws.
  apply likely_then with (p := fun small => forall v, In v small -> w best v <= b).
  - apply likely_then with (p := fun drawn => forall v, In v drawn -> w best v <= b).
    + fold t. destruct (with_replacement_eq t V survivors) as [none ->].
      replace beta with (INR t * (4 * tau)) by (unfold tau, phase_level; on_reals; fold t; field; lra).
      apply likely_independent; [lra |]. apply Rle_trans with (2 := Sparse).
      rewrite <- (Pr_choice none) by assumption. apply Pr_le. intros v Edge. apply less_true. lra.
    + intros drawn Each. apply surely_return. intros v Small%incl_filter. auto.
  - intros small Each. apply (surely_weaken _ _ _ (surely_found_in _ _)).
    intros found Found v Same. auto.
Qed.

Lemma large_degree_is_seen : 4 * tau <= share V (edge w b best) ->
  likely each (plain_reaches w b V (2 * tau) each best) (fun passed => passed = true).
Proof.
  intros Dense. pose proof tau_positive. pose proof some_draws. destruct each_small as [Each Small].
  eapply likely_weaken; [apply large_seems_large | | eauto]; nra.
Qed.

(* If it has many, one of its at most t estimates would have to be wrong. *)
Lemma spared_if_dense : 4 * tau <= share V (edge w b best) ->
  likely beta (plain_spared n w b V beta risk) is_spared.
Proof.
  intros Seen%large_degree_is_seen. destruct each_small as [Each Small].
  apply (likely_after _ _ _ _ _ surely_small). intros small [_ Few%le_INR].
  eapply likely_weaken; [apply (likely_found_good _ _ (fun v => w best v <= b) each) | nra | eauto];
    [lra |].
  intros v. destruct (Rle_dec (w best v) b) as [NoEdge | Edge].
  - apply surely_likely; [lra | now apply surely_always].
  - eapply likely_then.
    + apply (likely_some_found _ _ best);
        [lra | apply in_neighbours_iff; split; [easy | lra] | exact Seen].
    + intros [u |] Found; [now apply surely_return | easy].
Qed.

Lemma likely_spared : likely beta (plain_spared n w b V beta risk) is_spared.
Proof.
  destruct (Rle_dec (share V (edge w b best)) (4 * tau));
    [now apply spared_if_sparse | apply spared_if_dense; lra].
Qed.
End Phases.

(** The loop *)

Variables (best : nat) (beta : R).
Hypothesis best_below : (best < n)%nat.
Hypothesis beta_range : 0 < beta < 1.
Hypothesis b_nonneg : 0 <= b.

Definition solves (answer : option nat) :=
  match answer with Some v => (v < n)%nat /\ w best v <= b | None => ~ is_source n w b best end.

(* Survivors are removed only along edges. *)
Definition keeps_sources V := incl V (below n) /\ (is_source n w b best -> In best V).

Lemma finishing_solves V :
  keeps_sources V -> solves (fst (exact_search n w b (length V) V (fun _ => 0))).
Proof.
  intros [Inside Keeps].
  pose proof (search_finds_a_source n w b (length V) V (fun _ => 0)) as Found.
  pose proof (search_spares_sources n w b some_vertex (length V) V (fun _ => 0) best Inside)
    as Spared.
  destruct (exact_search _ _ _ _ _ _) as [[v |] unsettled]; simpl.
  - destruct (Found v eq_refl) as [Survivor%Inside%in_below Source]. auto.
  - intros Source. destruct Spared as [_ Never]; auto. specialize (Never eq_refl). lia.
Qed.

Lemma step_risk : 0 < beta / (2 * INR n) <= beta /\ beta < 1.
Proof.
  pose proof (INR_positive n some_vertex). repeat split; [positive | apply div_le_iff; nra | lra].
Qed.

Lemma after_removal V u : keeps_sources V -> removes V (Some u) ->
  let rest := filter (fun v => negb (edge w b u v)) V in keeps_sources rest /\
    (length rest < length V)%nat.
Proof.
  intros [Inside Keeps] Removes. destruct (Removes u eq_refl) as (U & v & Survivor & Edge).
  repeat split.
  - apply incl_tran with (2 := Inside), incl_filter.
  - intros Source. apply filter_In. split; [auto |]. now apply negb_true_iff, less_false, Source.
  - apply (filter_shorter _ _ v Survivor). now rewrite Edge.
Qed.

(* The second phase always ends the loop, so it has a single chance to err. *)
Theorem solve_threshold_solves rounds : forall V, keeps_sources V -> (length V <= rounds)%nat ->
  likely beta (plain_solve n w b rounds beta V) solves.
Proof.
  assert (Empty : keeps_sources [] -> likely beta (Return None) solves).
  { intros [_ Keeps]. apply likely_return; [lra | exact Keeps]. }
  induction rounds as [| rounds IH]; intros [| first rest] Keeps Enough; try (now apply Empty).
  cbn [plain_solve]. set (V := first :: rest) in *. pose proof step_risk as Risk. unfold plain_round.
  rewrite bind_of_bind. apply likely_after_any. intros is_dense.
  rewrite bind_of_bind. apply likely_after with (p := removes V).
  { destruct is_dense; [apply large_degree_removes | now apply prompting_removes]. }
  intros [u |] Removes.
  - destruct (after_removal V u Keeps Removes). apply IH; [assumption | unfold spared_by; lia].
  - rewrite bind_of_bind.
    apply likely_then with (p := fun spared => forall v, spared = Some v -> In v V /\ w best v <= b).
    + destruct is_dense; [apply likely_return; [lra | easy] |].
      eapply likely_given; [now apply spared_survives
          | now apply (likely_spared V beta _ ltac:(easy) Risk best) | lra | auto].
    + intros [v |] Spared; apply surely_return; [| now apply finishing_solves].
      destruct (Spared v eq_refl) as [Survivor%Keeps%in_below NoEdge]. now split.
Qed.
End Graph.
