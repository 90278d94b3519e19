(* Elimination along the longest pair. *)

From Proofs Require Export Matches.

Section Task.
Context {task : Task} (Valid : valid) {w : nat -> nat -> R} {bound :
  R} (Oracle : is_oracle w bound).

Let is_near j := distance best j <= 2 * (OPT + bound).

(* The best candidate remains, or all who remain are near it. *)
Definition is_promising remaining :=
  NoDup remaining /\ incl remaining (below n) /\
    (In best remaining \/ forall j, In j remaining -> is_near j).

Lemma distance_sym i j : distance i j = distance j i.
Proof. apply TV_sym. Qed.

(* A step removes one end of a longest pair, whose error is no smaller than the other's. *)
Lemma eliminate_spec remaining : NoDup remaining -> (2 <= length remaining)%nat ->
  exists loser winner, eliminate w distance remaining = without loser remaining /\
    In loser remaining /\ In winner remaining /\ w loser winner <= w winner loser /\
    forall j, In j remaining -> j <> loser -> distance loser j <= distance loser winner.
Proof.
  intros Distinct Two. unfold eliminate.
  destruct (first_least_spec (O, O) (pairs remaining) (fun ij => 0 - distance (fst ij) (snd ij)))
    as [Pair Longest].
  { destruct remaining as [| a [| b rest]]; simpl in Two; lia || easy. }
  on_reals. destruct (first_least _ _ _) as [a b]. apply in_pairs in Pair as [A B].
  assert (Diameter : forall i j, In i remaining -> In j remaining -> j <> i ->
      distance i j <= distance a b).
  { intros i j I J Other. pose proof (distance_sym i j).
    destruct (pairs_cover _ j i J I Other) as [Pair%Longest | Pair%Longest]; simpl in Pair; lra. }
  unfold beats. compare_all; [exists a, b | exists b, a; rewrite (distance_sym b a)].
  all: repeat split; auto; lra.
Qed.

Lemma eliminate_keeps remaining : is_promising remaining -> (2 <= length remaining)%nat ->
  is_promising (eliminate w distance remaining) /\
    length remaining = S (length (eliminate w distance remaining)).
Proof.
  intros (Distinct & Inside & Hope) Two.
  destruct (eliminate_spec _ Distinct Two)
    as (loser & winner & -> & Loser & Winner & Lost & Longest).
  repeat split; [now apply NoDup_filter | intros j J%in_without; now apply Inside
      | | now apply without_length].
  destruct Hope as [Remains | AllNear]; [| right; intros j J%in_without; now apply AllNear].
  destruct (Nat.eq_dec best loser) as [<- | Other]; [right | left; now apply in_without].
  intros j [J Other]%in_without. apply Rle_trans with (1 := Longest j J Other).
  apply (unbeaten_is_near Valid Oracle); [now apply in_below, Inside | assumption].
Qed.

Lemma after_steps k : (k < n)%nat -> let remaining := Nat.iter k (eliminate w distance) (below n) in
  is_promising remaining /\ (length remaining + k = n)%nat.
Proof.
  induction k as [| k IH]; intros K; cbn [Nat.iter nat_rect].
  - rewrite below_length. repeat split; auto using below_distinct, incl_refl.
    left. now apply in_below, best_below.
  - destruct IH as [Promising Length]; [lia |].
    destruct (eliminate_keeps _ Promising) as [Kept Shorter]; [lia |].
    split; [exact Kept | unfold Nat.iter in *; lia].
Qed.

Lemma elimination_is_near : (elimination n w distance < n)%nat /\
  is_near (elimination n w distance).
Proof.
  pose proof (several Valid). unfold elimination.
  destruct (after_steps (n - 1)) as [(_ & Inside & Hope) Length]; [lia |].
  destruct (Nat.iter _ _ _) as [| j [| k rest]]; simpl in Length; try lia. cbn [hd].
  assert (J : (j < n)%nat) by (apply in_below, Inside; now left). split; [assumption |].
  destruct Hope as [[-> | []] | AllNear]; [| apply AllNear; now left].
  apply (unbeaten_is_near Valid Oracle); [assumption | lra].
Qed.
End Task.

Theorem elimination_holds : elimination_statement.
Proof.
  intros task Valid. apply (mostly_by_oracle Valid). intros xs Oracle.
  split; [| now apply oracle_bounds_opt].
  apply near_the_best_is_within; apply (elimination_is_near Valid Oracle).
Qed.
