(* What a program knows once it has asked about all pairs, and what that has cost. *)

From Proofs Require Export Accuracy Running.

Definition agree_below size (f g : nat -> nat -> R) :=
  forall i j, (i < size)%nat -> (j < size)%nat -> f i j = g i j.

Lemma nth_of_below {A} (f : nat -> A) size i none : (i < size)%nat -> nth i (map f (below size)) none = f i.
Proof.
  intros I. rewrite (nth_indep _ _ (f O)) by now rewrite map_length, below_length.
  unfold below. now rewrite map_nth, seq_nth.
Qed.

Section Asking.
Variables (w apart : nat -> nat -> R) (size : nat) (about : nat -> nat -> Question).

Definition kept i j :=
  let table := map (fun j => map (fun i => reply w apart (about i j)) (below (S j))) (below size) in
  if (i <=? j)%nat then fst (nth i (nth j table []) (0, 0)) else snd (nth j (nth i table []) (0, 0)).

Definition price_of_all (price : Question -> nat) :=
  list_sum (map (fun j => list_sum (map (fun i => price (about i j)) (below (S j)))) (below size)).

Lemma gives_all price : gives w apart price (ask_all size about) kept (price_of_all price).
Proof.
  eapply gives_then.
  - apply gives_each_at_its_cost. intros j _.
    apply (gives_each_at_its_cost _ _ _ _ _ (fun i => reply w apart (about i j))). intros i _.
    unfold gives. cbn. now rewrite <- surjective_pairing, Nat.add_0_r.
  - reflexivity.
Qed.

Lemma kept_is_the_reply : agree_below size kept
  (fun i j => if (i <=? j)%nat then fst (reply w apart (about i j)) else snd (reply w apart (about j i))).
Proof. intros i j I J. unfold kept. destruct (Nat.leb_spec i j); now rewrite !nth_of_below by lia. Qed.
End Asking.

Lemma kept_semi_distances w apart size : agree_below size (kept w apart size Query) w.
Proof. intros i j I J. rewrite kept_is_the_reply by assumption. now destruct (i <=? j)%nat. Qed.

Lemma kept_distances {task : Task} {w apart bound slack} :
  is_oracle w apart bound slack -> agree_below n (kept w apart n Distance) apart.
Proof.
  intros Oracle i j I J. rewrite kept_is_the_reply by assumption. destruct (i <=? j)%nat; [easy | now apply Oracle].
Qed.

(** The cost *)

Lemma list_sum_below (f : nat -> nat) k : list_sum (map f (below (S k))) = (list_sum (map f (below k)) + f k)%nat.
Proof. unfold below. rewrite seq_S, map_app, list_sum_app. cbn. lia. Qed.

Lemma price_of_pairs size about price c : (forall i j, price (about i j) = if i =? j then O else c) ->
  INR (price_of_all size about price) = INR c * pair_count size.
Proof.
  intros Price. unfold price_of_all, pair_count. induction size as [| j IH]; [cbn; lra |].
  assert (Row : forall k, (k <= j)%nat -> list_sum (map (fun i => price (about i j)) (below k)) = (k * c)%nat).
  { induction k as [| k Earlier]; intros K; [reflexivity |].
    rewrite list_sum_below, Earlier, Price by lia. destruct (Nat.eqb_spec k j); lia. }
  rewrite list_sum_below, plus_INR, IH, list_sum_below, Row, Price, Nat.eqb_refl, Nat.add_0_r by lia.
  rewrite mult_INR, S_INR. lra.
Qed.

Lemma prices_of_all size :
  INR (price_of_all size Query queries) = pair_count size /\ INR (price_of_all size Query distances) = 0 /\
  INR (price_of_all size Distance queries) = 0 /\ INR (price_of_all size Distance distances) = pair_count size.
Proof.
  rewrite (price_of_pairs _ Query queries 1), (price_of_pairs _ Distance distances 1) by reflexivity.
  rewrite (price_of_pairs _ Query distances O), (price_of_pairs _ Distance queries O)
    by (intros i j; now destruct (i =? j)).
  cbn [INR]. lra.
Qed.

Lemma asks_without_coins {A} (program : Program R A) query_count distance_count :
  (forall w apart, exists a c, gives w apart queries program a c /\ INR c <= query_count) ->
  (forall w apart, exists a c, gives w apart distances program a c /\ INR c <= distance_count) ->
  asks_at_most program query_count distance_count.
Proof.
  intros Queries Distances. repeat split; intros w apart.
  - now destruct (Queries w apart) as (a & c & ->%gives_answer & _).
  - destruct (Queries w apart) as (a & c & Gives & Few). now apply spends_never_more, (spends_gives _ _ _ _ a c).
  - destruct (Distances w apart) as (a & c & Gives & Few). now apply spends_never_more, (spends_gives _ _ _ _ a c).
Qed.

(* A method that only works on the table of all semi-distances. *)
Lemma asks_all_pairs {A} size (f : _ -> A) : asks_at_most (w <~ ask_all size Query; Done (f w)) (pair_count size) 0.
Proof.
  pose proof (prices_of_all size).
  apply asks_without_coins; intros w apart; do 2 eexists; (split; [eapply gives_then; [apply gives_all | reflexivity] | lra]).
Qed.

(** The answer *)

Lemma likely_gives {A} {w apart price} {program : Program R A} {a c} risk (p : A -> Prop) :
  gives w apart price program a c -> 0 <= risk -> p a -> likely risk (answer w apart program) p.
Proof. intros ->%gives_answer. apply likely_return. Qed.
