(* quantile as a function of the semi-distances, and that the program answers as it does. *)

Require Import FunctionalExtensionality.
From Spec Require Export Quantile.
From Proofs Require Export GraphQueries.

Section Quantile.
Context {T : Type} `{Numbers T}.
Local Open Scope number.
Variables (n : nat) (w : nat -> nat -> T).

(* Of m values of w i, the ⌈2ηm⌉-th largest: fewer than a share 2η lie above it. *)
Definition plain_sampled_quantile eta V i :=
  drawn <- sample_of V (6 / eta) (#n / eta);
  Return (least (map (w i) drawn) (fun a => share drawn (fun j => a <? w i j) <? 2 * eta)).

(* The threshold of each round, with the survivors at its start. *)
Fixpoint plain_quantile_rounds rounds eta V : Random T (list (T * list nat)) :=
  match rounds, V with
  | S rounds', _ :: _ =>
      a <- for_each (below n) (plain_sampled_quantile eta V);
      let i := argmax (below n) (fun i => nth i a 0) in
      later <- plain_quantile_rounds rounds' eta (filter (fun j => w i j <? nth i a 0) V);
      Return ((nth i a 0, V) :: later)
  | _, _ => Return []
  end.

Definition plain_quantile (risk : T) :=
  rounds <- plain_quantile_rounds n (risk / 4) (below n); choice O (snd (first_least (0, []) rounds fst)).
End Quantile.

(** The program answers as the function does *)

Lemma for_each_certain {A B} (l : list A) (step : A -> Chance B) value :
  (forall x, step x = Return (value x)) -> for_each l step = Return (map value l).
Proof. intros Each. induction l as [| x l IH]; cbn; [reflexivity | now rewrite Each, IH]. Qed.

Lemma answer_each_certain {A B} w distance (l : list A) (step : A -> Program R B) value :
  (forall x, answer w distance (step x) = Return (value x)) ->
  answer w distance (each l step) = Return (map value l).
Proof. intros Each. rewrite answer_each. now apply for_each_certain. Qed.

Section Same.
Variables (n : nat) (w distance : nat -> nat -> R) (eta : R).
Hypothesis some_candidate : (1 <= n)%nat.
Local Notation answer := (answer w distance).

(* The quantile of the values is that of the candidates that they belong to. *)
Lemma upper_quantile_of_row i drawn : upper_quantile eta (map (w i) drawn)
  = least (map (w i) drawn) (fun a => less (share drawn (fun j => less a (w i j))) (2 * eta)).
Proof.
  unfold upper_quantile, share. f_equal. extensionality a. now rewrite filter_of_map, !map_length.
Qed.

Lemma answer_sampled_quantile V i :
  answer (sampled_quantile n eta V i) = plain_sampled_quantile n w eta V i.
Proof.
  unfold sampled_quantile, plain_sampled_quantile. rewrite answer_chain, answer_free. f_equal.
  extensionality drawn. rewrite answer_chain, (answer_each_certain _ _ _ _ (w i)) by reflexivity.
  cbn [bind Programs.answer]. now rewrite upper_quantile_of_row.
Qed.

Lemma answer_below_level V i a : answer (below_level V i a) = Return (filter (fun j => less (w i j) a) V).
Proof.
  unfold below_level.
  rewrite answer_chain, (answer_each_certain _ _ _ _ (fun j => (j, w i j))) by reflexivity.
  cbn [bind Programs.answer]. now rewrite filter_of_map, map_map, map_id.
Qed.

Let column j := (j, map (fun i => w i j) (below n)).

Lemma answer_columns V : answer (columns n V) = Return (map column V).
Proof.
  apply answer_each_certain. intros j.
  now rewrite answer_chain, (answer_each_certain _ _ _ _ (fun i => w i j)).
Qed.

(* Survivors are sampled exactly while they are more than the draws. *)
Lemma are_many_iff (V : list nat) :
  are_many n eta V = true <-> (round_up (6 / eta * ln (INR n / eta)) < length V)%nat.
Proof. unfold are_many. on_reals. rewrite Nat.ltb_lt. lia. Qed.

Lemma few_stay_few test V : are_many n eta V = false -> are_many n eta (filter test V) = false.
Proof.
  rewrite <- !not_true_iff_false, !are_many_iff. pose proof (filter_no_longer V test). lia.
Qed.

(* Once the survivors are few, no round draws, and the table holds all that is needed. *)
Lemma rounds_on_table rounds : forall V, are_many n eta V = false ->
  plain_quantile_rounds n w rounds eta V = Return (counted_rounds n eta rounds (map column V)).
Proof.
  induction rounds as [| rounds IH]; intros [| first rest] Few; try reflexivity.
  set (V := first :: rest) in *. cbn [plain_quantile_rounds counted_rounds]. on_reals.
  unfold V at 1. destruct (map column V) eqn:Table; [easy |]. rewrite <- Table.
  rewrite (for_each_certain _ _ (fun i => upper_quantile eta (map (w i) V))).
  2: { intros i. unfold plain_sampled_quantile, sample_of. unfold are_many in Few.
       now rewrite Few, upper_quantile_of_row. }
  rewrite (map_ext_in (fun i => upper_quantile eta (map (fun c => nth i (snd c) 0) (map column V)))
                      (fun i => upper_quantile eta (map (w i) V))).
  2: { intros i I%in_below. rewrite map_map. f_equal. apply map_ext. intros j.
       now apply (nth_of_table n (fun i => w i j)). }
  cbn [bind]. set (i := argmax _ _). rewrite IH by now apply few_stay_few.
  rewrite filter_of_map, map_map, map_id. cbn [bind]. do 4 f_equal. apply filter_ext. intros j.
  f_equal. symmetry. now apply (nth_of_table n (fun i => w i j)), argmax_below.
Qed.

Lemma answer_quantile_rounds rounds : forall V,
  answer (quantile_rounds n eta rounds V) = plain_quantile_rounds n w rounds eta V.
Proof.
  induction rounds as [| rounds IH]; intros V; [reflexivity |].
  cbn [quantile_rounds]. destruct (are_many n eta V) eqn:Many.
  - destruct V as [| first rest]; [discriminate Many |]. cbn [plain_quantile_rounds].
    rewrite answer_chain, answer_each. apply f_equal2.
    + apply f_equal. extensionality i. apply answer_sampled_quantile.
    + extensionality a. rewrite answer_chain, answer_below_level. cbn [bind].
      now rewrite answer_chain, IH.
  - now rewrite answer_chain, answer_columns, rounds_on_table.
Qed.
End Same.

Theorem answer_quantile n w distance (risk : R) : (1 <= n)%nat ->
  answer w distance (quantile n risk) = plain_quantile n w risk.
Proof.
  intros Some. unfold quantile, plain_quantile. now rewrite answer_chain, answer_quantile_rounds.
Qed.
