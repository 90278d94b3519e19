(* Elimination along pairs that are nearly the longest. Both elimination and preprocessed rest on it. *)

From Spec Require Export Preprocessed.
From Proofs Require Export Pairs Running.

Lemma remaining_below size removed j : In j (remaining size removed) -> (j < size)%nat.
Proof. induction removed; cbn; [apply in_below | intros [Earlier _]%in_without; auto]. Qed.

Lemma remaining_distinct size removed : NoDup (remaining size removed).
Proof. induction removed; [apply below_distinct | now apply NoDup_filter]. Qed.

Definition is_symmetric size (span : nat -> nat -> R) :=
  forall i j, (i < size)%nat -> (j < size)%nat -> span i j = span j i.

(* The longest pair is an exact diameter. *)
Lemma longest_is_diameter size span : is_symmetric size span -> is_diameter size span 0 0 (longest_pair size span).
Proof.
  intros Symmetric removed rest Two. unfold longest_pair. fold rest.
  destruct (first_least_spec (O, O) (pairs rest) (fun ij => 0 - span (fst ij) (snd ij))) as [Pair Longest].
  { destruct rest as [| u [| v others]]; simpl in Two; lia || easy. }
  on_reals. destruct (first_least _ _ _) as [i j]. apply in_pairs in Pair as [I J]. repeat split; try assumption.
  intros u v U V Different. pose proof (Symmetric u v (remaining_below _ _ _ U) (remaining_below _ _ _ V)).
  destruct (pairs_cover _ u v U V Different) as [Pair%Longest | Pair%Longest]; simpl in Pair; lra.
Qed.

Section Survivor.
Variables (size : nat) (w : nat -> nat -> R) (diameter : list nat -> nat * nat).

(* The program as a function of the semi-distances. *)
Definition loser removed := let (i, j) := diameter removed in if beats w j i then i else j.
Fixpoint survivor steps removed :=
  match steps with O => hd O (remaining size removed) | S later => survivor later (loser removed :: removed) end.

(* It takes one query for each step. *)
Lemma eliminate_gives apart price most steps : (forall i j, (price (Query i j) <= most)%nat) ->
  forall removed, exists c, (c <= steps * most)%nat /\
    gives w apart price (eliminate size diameter steps removed) (survivor steps removed) c.
Proof.
  intros Price. induction steps as [| steps IH]; intros removed; [now exists O |].
  destruct (IH (loser removed :: removed)) as (c & Few & Later).
  cbn [eliminate survivor]. unfold loser in *. destruct (diameter removed) as [i j].
  exists (price (Query i j) + c)%nat. split; [specialize (Price i j); lia |].
  eapply gives_chain; [apply gives_ask_both | exact Later | reflexivity].
Qed.

Variables (span : nat -> nat -> R) (alpha gap : R) (star : nat).
Hypotheses (Symmetric : is_symmetric size span) (Diameter : is_diameter size span alpha gap diameter).

(* A step removes one end of a long pair, whose error is no smaller than the other's. *)
Lemma loser_spec removed : let rest := remaining size removed in let out := loser removed in
  (2 <= length rest)%nat -> exists winner, In out rest /\ (winner < size)%nat /\ w out winner <= w winner out /\
    forall j, In j rest -> out <> j -> (1 - alpha) * span out j <= span out winner + gap.
Proof.
  intros rest out Two%Diameter. unfold out, loser, beats. destruct (diameter removed) as [i j], Two as (I & J & Long).
  pose proof (remaining_below _ _ _ I). pose proof (remaining_below _ _ _ J).
  compare_all; [exists j | exists i; rewrite (Symmetric j i) by assumption]; repeat split; auto; lra.
Qed.

(* The candidate j is not much further from [star] than some rival that [star] does not beat. *)
Definition is_near j := exists rival, (rival < size)%nat /\ w star rival <= w rival star /\
  (1 - alpha) * span star j <= span star rival + gap.

Definition is_promising rest := In star rest \/ forall j, In j rest -> is_near j.

(* When [star] falls, all who remain are near it. *)
Lemma step_keeps_promise removed : (2 <= length (remaining size removed))%nat -> is_promising (remaining size removed) ->
  is_promising (without (loser removed) (remaining size removed)).
Proof.
  intros (winner & _ & Winner & Lost & Long)%loser_spec [Remains | AllNear].
  - destruct (Nat.eq_dec star (loser removed)) as [Falls | Stays]; [right | left; now apply in_without].
    rewrite <- Falls in *. intros j [J Other]%in_without. exists winner. auto.
  - right. intros j [J _]%in_without. auto.
Qed.

Lemma survivor_keeps_promise steps : forall removed, length (remaining size removed) = S steps ->
  is_promising (remaining size removed) -> let j := survivor steps removed in (j < size)%nat /\ (j = star \/ is_near j).
Proof.
  induction steps as [| steps IH]; intros removed Length Promising; cbn [survivor].
  - pose proof (remaining_below size removed) as Below. destruct (remaining size removed) as [| j [|]]; try easy.
    destruct Promising as [[-> | []] | AllNear]; cbn in *; auto.
  - apply IH; [| apply step_keeps_promise; [lia | assumption]].
    destruct (loser_spec removed) as (_ & Out & _); [lia |].
    rewrite (without_length _ _ (remaining_distinct _ _) Out) in Length. now injection Length.
Qed.

Theorem survivor_is_near : (star < size)%nat ->
  let j := survivor (size - 1) [] in (j < size)%nat /\ (j = star \/ is_near j).
Proof.
  intros Star. apply survivor_keeps_promise; cbn [remaining fold_right].
  - rewrite below_length. lia.
  - left. now apply in_below.
Qed.
End Survivor.

Lemma one_query i j : (queries (Query i j) <= 1)%nat.
Proof. cbn. destruct (i =? j); lia. Qed.
