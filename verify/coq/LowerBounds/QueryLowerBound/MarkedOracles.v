(* The hard oracles. The first k candidates are rows, and the other m are places. Each row has a mark
   in one place. A program must answer a place if every row has its mark, and must not if one has none. *)

Require Import FunctionalExtensionality.
From Proofs Require Export Searching.

Definition put (marks : nat -> nat) z b a := if a =? z then b else marks a.

Lemma put_swap marks z b z' b' : z <> z' -> put (put marks z b) z' b' = put (put marks z' b') z b.
Proof.
  intros Other. extensionality a. unfold put. destruct (Nat.eqb_spec a z), (Nat.eqb_spec a z'); congruence.
Qed.

Ltac compare_indices :=
  repeat (match goal with
  | |- context [(?a =? ?b)%nat] => destruct (Nat.eqb_spec a b)
  | |- context [(?a <? ?b)%nat] => destruct (Nat.ltb_spec a b)
  end; try (exfalso; lia)).

(* A question is charged to the lower of its two candidates. *)
Definition row_of question := match question with Query i j | Distance i j => Nat.min i j end.
Definition row_price z question := if z =? row_of question then questions question else O.

Lemma row_prices_add k question : sum (below k) (fun z => INR (row_price z question)) <= INR (questions question).
Proof.
  enough (sum (below k) (fun z => INR (row_price z question))
          = if (row_of question <? k)%nat then INR (questions question) else 0) as ->.
  { destruct (_ <? _)%nat; [lra | apply pos_INR]. }
  induction k as [| k IH]; [reflexivity |].
  rewrite sum_below_S, IH. unfold row_price. compare_indices; cbn [INR]; lra.
Qed.

Section Hard.
Variables (k m : nat) (low high : R).
Hypothesis Range : 0 <= low < high.

Definition places := seq k m.
Definition all_marked marks := forall a : nat, In (marks a) places.

(* A row whose mark is 0 has none, as 0 is no place. *)
Definition hard (marks : nat -> nat) i j :=
  if i =? j then 0
  else if (i <? k)%nat then (if (j <? k)%nat then low else (low + high) / 2)
  else if (j <? k)%nat then (if marks j =? i then high else low) else low.

Lemma hard_is_oracle marks : is_oracle low high (hard marks).
Proof. intros i j. unfold hard. compare_indices; lra. Qed.

(* Only a question about row z and place b shows whether the mark of z is at b. *)
Lemma one_place marks z question : (z < k)%nat ->
  let same b := told (hard (put marks z b)) question = told (hard (put marks z O)) question in
  (forall b, same b) \/ (1 <= row_price z question)%nat /\ exists place, forall b, b <> place -> same b.
Proof.
  intros Z same.
  assert (forall b i j, (z = Nat.min i j -> i <> j -> b <> Nat.max i j) ->
    hard (put marks z b) i j = hard (put marks z O) i j) as Entry.
  { intros b i j Elsewhere. unfold hard, put. destruct (Nat.eqb_spec j z); [| reflexivity]. now compare_indices. }
  unfold same, told, row_price, questions, both_ways.
  destruct question as [i j | i j]; cbn [reply row_of queries distances].
  all: destruct (Nat.eqb_spec z (Nat.min i j)), (Nat.eqb_spec i j).
  2, 6: right; split; [lia |]; exists (Nat.max i j); intros b Other; now rewrite !(Entry b) by lia.
  all: left; intros b; now rewrite !(Entry b) by lia.
Qed.

(** Independent uniform marks *)

Hypothesis Some_place : (1 <= m)%nat.

Lemma places_nonempty : places <> [].
Proof. unfold places. destruct m; [lia | easy]. Qed.

Fixpoint random_marks t : Chance (nat -> nat) :=
  match t with
  | O => Return (fun _ => k)
  | S z => bind (random_marks z) (fun marks => bind (choice O places) (fun b => Return (put marks z b)))
  end.

Lemma E_random_marks t f :
  E (random_marks (S t)) f = E (random_marks t) (fun marks => E (choice O places) (fun b => f (put marks t b))).
Proof. cbn [random_marks]. rewrite E_bind. apply E_ext. intros marks. now rewrite E_bind. Qed.

Lemma put_all_marked marks z b : all_marked marks -> In b places -> all_marked (put marks z b).
Proof. intros Marked B a. unfold put. now destruct (a =? z). Qed.

Lemma every_place_at_least c f : (forall b, In b places -> c <= f b) -> c <= E (choice O places) f.
Proof. intros Each. rewrite <- (E_constant (choice O places) c). now apply (surely_choice O places places_nonempty). Qed.

Lemma all_marks_at_least t c : forall f, (forall marks, all_marked marks -> c <= f marks) -> c <= E (random_marks t) f.
Proof.
  induction t as [| t IH]; intros f Each.
  - apply Each. intros a. apply in_seq. lia.
  - rewrite E_random_marks. apply IH. intros marks Marked.
    apply every_place_at_least. auto using put_all_marked.
Qed.

(* It is enough to average over the mark of one row, with the others fixed. *)
Lemma one_mark_at_least t z c : (z < t)%nat -> forall f,
  (forall marks, all_marked marks -> c <= E (choice O places) (fun b => f (put marks z b))) ->
  c <= E (random_marks t) f.
Proof.
  induction t as [| t IH]; intros Z f Each; [lia |]. rewrite E_random_marks.
  destruct (Nat.eq_dec z t) as [-> | Other]; [now apply all_marks_at_least |].
  apply IH; [lia |]. intros marks Marked. rewrite E_swap. apply every_place_at_least. intros b B.
  erewrite E_ext by (intros; rewrite put_swap by exact Other; reflexivity).
  now apply Each, put_all_marked.
Qed.

(** What a program that selects must do *)

Variables (delta : R) (program : Program R nat).
Hypothesis Selects : selects (k + m) delta low high program.

Definition suits marks best j :=
  (j < k + m)%nat /\ both_ways (hard marks) best j <= 2 * max_semi_distance (k + m) (hard marks) best.

Lemma rarely_unsuited marks best : (best < k + m)%nat ->
  chance_of (hard marks) program (fun j => ~ suits marks best j) <= delta.
Proof.
  intros Best. unfold chance_of. rewrite Pr_not.
  pose proof (Selects _ best (hard_is_oracle marks) Best). unfold suits. lra.
Qed.

(* No place suits a row without a mark. *)
Lemma blank_rarely_place marks z : (z < k)%nat -> chance_of (hard (put marks z O)) program (le k) <= delta.
Proof.
  intros Z. eapply Rle_trans; [| apply (rarely_unsuited (put marks z O) z); lia].
  apply Pr_le. intros j J [_ Near].
  assert (max_semi_distance (k + m) (hard (put marks z O)) z <= low) as Level.
  { apply largest_le; [lra |]. intros i _. unfold hard, put. rewrite Nat.eqb_refl. compare_indices; lra. }
  revert Near. generalize dependent (max_semi_distance (k + m) (hard (put marks z O)) z). intros level Level.
  unfold both_ways, hard, put. rewrite Nat.eqb_refl. compare_indices; lra.
Qed.

(* No row suits the place of its mark. *)
Lemma row_unsuited marks j : (j < k)%nat -> In (marks j) places -> ~ suits marks (marks j) j.
Proof.
  intros J Place%in_seq [_ Near].
  assert (max_semi_distance (k + m) (hard marks) (marks j) <= (low + high) / 2) as Level.
  { apply largest_le; [lra |]. intros i _. unfold hard. compare_indices; lra. }
  revert Near. generalize dependent (max_semi_distance (k + m) (hard marks) (marks j)). intros level Level.
  unfold both_ways, hard. compare_indices; lra.
Qed.

(* So a union bound over the places leaves little chance for all the rows together. *)
Lemma marked_mostly_place marks : all_marked marks -> 1 - INR m * delta <= chance_of (hard marks) program (le k).
Proof.
  intros Marked.
  enough (chance_of (hard marks) program (fun j => ~ (k <= j)%nat) <= INR m * delta) as Rows.
  { unfold chance_of in *. rewrite (Pr_not _ (le k)) in Rows. lra. }
  apply Rle_trans with (sum places (fun b => chance_of (hard marks) program (fun j => ~ suits marks b j))).
  - unfold chance_of. erewrite sum_ext by (intros; apply Pr_as_E). rewrite <- E_sum. apply Pr_le_E.
    + intros j. apply sum_nonneg. intros b _. decide_events; lra.
    + intros j Row. pose proof (row_unsuited marks j ltac:(lia) (Marked j)).
      eapply Rle_trans; [| apply sum_member with (2 := Marked j)]; intros; cbv beta; decide_events; tauto || lra.
  - replace (INR m) with (INR (length places)) by (unfold places; now rewrite seq_length).
    rewrite <- sum_constant. apply sum_le. intros b B%in_seq. apply rarely_unsuited. lia.
Qed.

Definition row_cost := (INR m + 1) * (1 - (INR m + 1) * delta) / 2.

(* The program must look for the mark of each row. *)
Lemma row_is_searched z : (z < k)%nat ->
  row_cost <= E (random_marks k) (fun marks => average_cost (hard marks) (row_price z) program).
Proof.
  intros Z. apply (one_mark_at_least k z _ Z). intros marks Marked. rewrite E_choice by apply places_nonempty.
  pose proof (search_pays (le k) (row_price z) _ (fun b => hard (put marks z b))
    (fun question => one_place marks z question Z) program places (seq_NoDup _ _)) as Pays.
  assert (INR (length places) * (1 - (INR m + 1) * delta)
          <= gains (le k) (hard (put marks z O)) (fun b => hard (put marks z b)) places program) as Gains.
  { rewrite <- sum_constant. apply sum_le. intros b B. pose proof (blank_rarely_place marks z Z).
    pose proof (marked_mostly_place _ (put_all_marked marks z b Marked B)). lra. }
  replace (length places) with m in * by (symmetry; apply seq_length).
  pose proof (le_INR _ _ Some_place) as M. cbn [INR] in M. unfold costs in Pays.
  apply Rmult_le_reg_r with (INR m); [lra |].
  unfold Rdiv at 1. rewrite Rmult_assoc, Rinv_l by lra. unfold row_cost. nra.
Qed.

Theorem some_marks_are_dear : exists marks, INR k * row_cost <= average_cost (hard marks) questions program.
Proof.
  destruct (E_attained (random_marks k) (fun marks => average_cost (hard marks) questions program)) as [marks Dear].
  exists marks. apply Rle_trans with (2 := Dear).
  eapply Rle_trans; [| apply E_le; intros other; apply average_costs_add, (row_prices_add k)].
  rewrite E_sum, <- sum_below_constant. apply sum_le. intros z Z%in_below. now apply row_is_searched.
Qed.
End Hard.
