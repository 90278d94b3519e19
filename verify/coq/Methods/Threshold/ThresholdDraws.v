(* Every draw of threshold is from a distribution. *)

From Proofs Require Export ThresholdPlain WellFormed.

Lemma well_formed_steps {A B} (first : Chance A) (rest : A -> Chance B) :
  well_formed first -> (forall a, well_formed (rest a)) -> well_formed (bind first rest).
Proof. intros First Rest. induction first; cbn in *; intuition. Qed.

Lemma well_formed_in_turn {A B} (l : list A) (try : A -> Chance (option B)) :
  (forall x, well_formed (try x)) -> well_formed (first_result l try).
Proof.
  intros Each. induction l as [| x l IH]; [easy |]. apply well_formed_steps; [easy | now intros [y |]].
Qed.

Lemma well_formed_passing {A} (l : list A) (test : A -> Chance bool) :
  (forall x, well_formed (test x)) -> well_formed (first_passing l test).
Proof. intros Each. apply well_formed_in_turn. intros x. now apply well_formed_steps. Qed.

Lemma safely_shuffled t : forall l, NoDup l -> length l = t ->
  safely (without_replacement t l) (fun _ => True).
Proof.
  induction t as [| t IH]; intros l Distinct Length; [easy |].
  eapply safely_bind; [apply safely_choice; now destruct l |]. intros x X.
  pose proof (without_length x l Distinct X).
  eapply safely_bind; [apply IH; [now apply NoDup_filter | lia] | easy].
Qed.

Lemma well_formed_estimate {A} (l : list A) test gamma risk : well_formed (seems_large l test gamma risk).
Proof. apply well_formed_steps; [eapply safely_well_formed, safely_sample_of | easy]. Qed.

Section Oracle.
Variables (n : nat) (w : nat -> nat -> R).

Lemma well_formed_reaching b V gamma risk l : well_formed (first_passing l (plain_reaches w b V gamma risk)).
Proof. apply well_formed_passing. intros u. apply well_formed_estimate. Qed.

Lemma well_formed_large_degree b V gamma risk : well_formed (plain_large_degree n w b V gamma risk).
Proof.
  apply well_formed_in_turn. intros r. apply well_formed_steps; [| apply well_formed_reaching].
  unfold level_vertices. destruct (_ <? n); eapply safely_well_formed.
  - apply safely_with_replacement.
  - apply safely_shuffled; [apply below_distinct | apply below_length].
Qed.

Lemma well_formed_small b V beta t : well_formed (small_survivors n w b V beta t).
Proof. apply well_formed_steps; [eapply safely_well_formed, safely_with_replacement | easy]. Qed.

Lemma well_formed_spared b V beta risk : well_formed (plain_spared n w b V beta risk).
Proof.
  apply well_formed_steps; [apply well_formed_small |]. intros small. apply well_formed_passing. intros v.
  apply well_formed_steps; [apply well_formed_reaching | easy].
Qed.

Lemma well_formed_round b V beta : well_formed (plain_round n w b V beta).
Proof.
  apply well_formed_steps; [apply well_formed_estimate |]. intros [|]; apply well_formed_steps.
  - apply well_formed_large_degree.
  - now intros [u |].
  - apply well_formed_steps; [apply well_formed_small | intros small; apply well_formed_reaching].
  - intros [u |]; [easy |]. apply well_formed_steps; [apply well_formed_spared | easy].
Qed.

Lemma well_formed_solve b beta rounds : forall V, well_formed (plain_solve n w b rounds beta V).
Proof.
  induction rounds as [| rounds IH]; intros [| first rest]; try exact I.
  apply well_formed_steps; [apply well_formed_round | now intros [u | v |]].
Qed.

Lemma well_formed_bisect solve steps : (forall b, well_formed (solve b)) ->
  forall low high so_far, well_formed (plain_bisect steps solve low high so_far).
Proof.
  intros Each. induction steps as [| steps IH]; intros low high so_far; [easy |].
  apply well_formed_steps; [apply Each | intros [v |]; apply IH].
Qed.

Theorem well_formed_threshold resolution risk : well_formed (plain_threshold n w resolution risk).
Proof.
  apply well_formed_steps; [apply well_formed_solve |]. intros [v |]; [easy |].
  apply well_formed_bisect. intros b. apply well_formed_solve.
Qed.
End Oracle.
