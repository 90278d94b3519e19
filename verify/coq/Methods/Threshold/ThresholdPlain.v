(* threshold as a function of the semi-distances, which is what the program answers. *)

Require Import FunctionalExtensionality.
From Proofs Require Export Bisection GraphQueries.

Section Plain.
Variables (n : nat) (w : nat -> nat -> R).

Section Graph.
Variable b : R.
Local Notation edge := (edge w b).
Local Notation in_neighbours := (in_neighbours n w b).

Definition seems_large {A} (l : list A) (is_edge : A -> bool) (gamma risk : R) : Chance bool :=
  drawn <- sample_of l (16 / gamma) (2 / risk); Return (at_most gamma (share drawn is_edge)).
Definition plain_reaches V gamma risk u := seems_large V (edge u) gamma risk.

Definition level_vertices t : Chance (list nat) :=
  if t <? n then with_replacement t (below n) else without_replacement n (below n).

Definition plain_level V (gamma risk : R) r :=
  vertices <- level_vertices (level_draws n gamma risk r);
  first_passing vertices (plain_reaches V (level_floor r / 2) (level_risk n gamma risk r)).

Definition plain_large_degree V gamma risk :=
  first_result (seq 1 (level_count gamma)) (plain_level V gamma risk).

Definition is_small beta v := at_most (INR (length (in_neighbours v))) (20 * beta * INR n).
Definition small_survivors V beta t : Chance (list nat) :=
  drawn <- with_replacement t V; Return (filter (is_small beta) drawn).

Definition plain_prompting V beta (risk : R) :=
  small <- small_survivors V beta (phase_draws risk);
  first_passing (flat_map in_neighbours small)
    (plain_reaches V (phase_level beta risk / 2) (phase_risk n risk)).

Definition plain_spared V beta (risk : R) :=
  small <- small_survivors V beta (phase_draws risk);
  first_passing small (fun v =>
    found <- first_passing (in_neighbours v)
               (plain_reaches V (2 * phase_level beta risk) (phase_risk n risk));
    Return (if found then false else true)).

Definition is_edge_into (vu : nat * nat) := edge (snd vu) (fst vu).

Definition plain_round V beta :=
  let risk := beta / (2 * INR n) in
  is_dense <- seems_large (list_prod V (below n)) is_edge_into beta risk;
  found <- (if is_dense then plain_large_degree V (beta / 2) risk else plain_prompting V beta risk);
  match found with
  | Some u => Return (Prompting u)
  | None => spared <- (if is_dense then Return None else plain_spared V beta risk);
            Return (match spared with Some v => SparedSurvivor v | None => Failed end)
  end.

Definition spared_by u V := filter (fun v => negb (edge u v)) V.

Fixpoint plain_solve rounds beta V : Chance (option nat) :=
  match rounds, V with
  | S rounds', _ :: _ =>
      verdict <- plain_round V beta;
      match verdict with
      | Prompting u => plain_solve rounds' beta (spared_by u V)
      | SparedSurvivor v => Return (Some v)
      | Failed => Return (fst (exact_search n w b (length V) V (fun _ => 0)))
      end
  | _, _ => Return None
  end.
End Graph.

Definition plain_threshold (resolution risk : R) :=
  let solve b := plain_solve b n (risk / (INR (halvings resolution) + 1)) (below n) in
  found <- solve 0;
  match found with Some v => Return v | None => plain_bisect (halvings resolution) solve 0 1 O end.
End Plain.

(** Going through a list in two ways *)

Lemma bind_of_bind {A B C} (first : Chance A) (second : A -> Chance B) (third : B -> Chance C) :
  bind (bind first second) third = bind first (fun a => bind (second a) third).
Proof. induction first; cbn; auto. f_equal. now extensionality x. Qed.

Lemma bind_same {A B} (first : Chance A) (rest rest' : A -> Chance B) :
  (forall a, rest a = rest' a) -> bind first rest = bind first rest'.
Proof. intros Same. f_equal. now extensionality a. Qed.

Section FirstResult.
Context {A B : Type} (try : A -> Chance (option B)).

Lemma first_result_of_filter test l :
  first_result (filter test l) try = first_result l (fun x => if test x then try x else Return None).
Proof. induction l as [| x l IH]; cbn; [| destruct (test x); cbn; rewrite IH]; reflexivity. Qed.

Lemma first_result_of_app l l' :
  first_result (l ++ l') try
  = (found <- first_result l try; if found then Return found else first_result l' try).
Proof.
  induction l as [| x l IH]; [reflexivity |]. cbn. rewrite bind_of_bind. apply bind_same. now intros [y |].
Qed.

Lemma first_result_of_flat_map {C} (h : C -> list A) l :
  first_result (flat_map h l) try = first_result l (fun x => first_result (h x) try).
Proof. induction l as [| x l IH]; cbn; [| rewrite first_result_of_app, IH]; reflexivity. Qed.
End FirstResult.

(** The program answers the same *)

Section Answers.
Variables (n : nat) (w distance : nat -> nat -> R).
Local Notation answer := (answer w distance).
Local Notation gives := (gives w distance every_question).

Lemma answer_in_turn {A B} (l : list A) (try : A -> Program R (option B)) plain :
  (forall x, answer (try x) = plain x) -> answer (try_in_turn l try) = first_result l plain.
Proof.
  intros Each. induction l as [| x l IH]; [reflexivity |].
  cbn. rewrite answer_chain, Each. apply bind_same. now intros [y |].
Qed.

Lemma answer_reaches {A} (l : list A) is_edge test gamma risk : (forall x, gives (is_edge x) (test x) 1) ->
  answer (reaches l is_edge gamma risk) = seems_large l test gamma risk.
Proof.
  intros Each. unfold reaches. rewrite answer_chain, answer_free. apply bind_same. intros drawn.
  now rewrite answer_chain, (gives_answer _ _ _ _ _ _ (gives_those _ _ drawn _ _ Each)).
Qed.

Section Graph.
Variables (b : R) (V : list nat).

Lemma answer_first_reaching gamma risk l :
  answer (first_reaching b V gamma risk l) = first_passing l (plain_reaches w b V gamma risk).
Proof. apply answer_in_turn. intros u. now rewrite answer_chain, (answer_reaches _ _ (edge w b u)). Qed.

Lemma answer_large_degree gamma risk :
  answer (find_large_degree n b V gamma risk) = plain_large_degree n w b V gamma risk.
Proof.
  apply answer_in_turn. intros r. rewrite answer_chain, answer_free. apply bind_same, answer_first_reaching.
Qed.

Lemma answer_phase beta risk try plain : (forall v, answer (try v (in_neighbours n w b v)) = plain v) ->
  answer (phase n b V beta risk try)
  = (small <- small_survivors n w b V beta (phase_draws risk); first_result small plain).
Proof.
  intros Each. unfold phase, small_survivors. rewrite answer_chain, answer_free, bind_of_bind.
  apply bind_same. intros drawn. cbn [bind]. rewrite first_result_of_filter. apply answer_in_turn. intros v.
  rewrite answer_chain, (gives_answer _ _ _ _ _ _ (gives_in_neighbours _ _ _ _ _)).
  cbn [bind]. unfold is_small. on_reals. now destruct (at_most _ _).
Qed.

Lemma answer_prompting beta risk :
  answer (find_prompting n b V beta risk) = plain_prompting n w b V beta risk.
Proof.
  etransitivity; [apply answer_phase; intros v; apply answer_first_reaching |].
  apply bind_same. intros small. symmetry. apply first_result_of_flat_map.
Qed.

Lemma answer_spared beta risk : answer (find_spared n b V beta risk) = plain_spared n w b V beta risk.
Proof.
  apply answer_phase. intros v. rewrite answer_chain, answer_first_reaching, bind_of_bind.
  apply bind_same. now intros [u |].
Qed.

Lemma answer_round beta : answer (threshold_round n b V beta) = plain_round n w b V beta.
Proof.
  unfold threshold_round. rewrite answer_chain, (answer_reaches _ _ (is_edge_into w b)) by easy.
  apply bind_same. intros [|]; rewrite answer_chain.
  - rewrite answer_large_degree. apply bind_same. now intros [u |].
  - rewrite answer_prompting. apply bind_same. intros [u |]; [reflexivity |].
    now rewrite answer_chain, answer_spared.
Qed.

Lemma gives_spared_by u :
  gives (those V (fun v => is_edge <~ ask_edge b u v; Done (negb is_edge))) (spared_by w b u V) (length V).
Proof. now apply gives_those. Qed.
End Graph.

(* What every list of survivors is. *)
Definition are_vertices V := incl V (below n) /\ (length V <= n)%nat.

Lemma all_are_vertices : are_vertices (below n).
Proof. split; [apply incl_refl | now rewrite below_length]. Qed.

Lemma spared_are_vertices b u V : are_vertices V -> are_vertices (spared_by w b u V).
Proof.
  intros [Inside Few]. split; [apply (incl_tran (incl_filter _ _) Inside) |].
  apply Nat.le_trans with (2 := Few), filter_no_longer.
Qed.

Hypothesis some_vertex : (1 <= n)%nat.

Lemma answer_solve b beta rounds : forall V, are_vertices V ->
  answer (solve_threshold n b rounds beta V) = plain_solve n w b rounds beta V.
Proof.
  induction rounds as [| rounds IH]; intros [| first rest] Vertices; try reflexivity.
  cbn [solve_threshold plain_solve]. set (V := first :: rest) in *.
  rewrite answer_chain, answer_round. apply bind_same. intros [u | v |].
  - rewrite answer_chain, (gives_answer _ _ _ _ _ _ (gives_spared_by _ _ _)).
    now apply IH, spared_are_vertices.
  - reflexivity.
  - destruct (gives_exact_search n w distance b some_vertex (length V) V) as (cost & Gives & _);
      try apply Vertices.
    now rewrite answer_chain, (gives_answer _ _ _ _ _ _ Gives).
Qed.

Theorem answer_threshold resolution risk :
  answer (threshold n resolution risk) = plain_threshold n w resolution risk.
Proof.
  unfold threshold. rewrite answer_chain, answer_solve by apply all_are_vertices.
  apply bind_same. intros [v |]; [reflexivity |].
  apply answer_bisect. intros b. apply answer_solve, all_are_vertices.
Qed.
End Answers.
