(* Take a uniform sample of V, remove from V all that fail a fixed test, and draw again only the
   members of the sample that were removed. The result is a fresh sample of what is left. *)

From Proofs Require Export Draws.

Definition how_many {A} (test : A -> bool) l := length (filter test l).

Definition redraw (dies : nat -> bool) left sample : Chance (list nat) :=
  for_each sample (fun j => if dies j then choice O left else Return j).

(* The first member is drawn again, and then the others. *)
Lemma E_redraw_cons dies left j sample h :
  E (redraw dies left (j :: sample)) h
  = E (if dies j then choice O left else Return j)
      (fun y => E (redraw dies left sample) (fun ys => h (y :: ys))).
Proof. unfold redraw. cbn [for_each]. rewrite E_bind. apply E_ext. intros y. now rewrite E_bind. Qed.

(* A sum whose terms are the same on all that die. *)
Lemma sum_by_fate (dies : nat -> bool) (x : R) g l :
  let left := filter (fun j => negb (dies j)) l in
  sum l (fun j => if dies j then x else g j) = x * (INR (length l) - INR (length left)) + sum left g.
Proof.
  cbv zeta. induction l as [| j l IH]; [simpl; lra |].
  rewrite sum_cons, IH. cbn [filter].
  destruct (dies j); cbn [negb length]; rewrite ?sum_cons, !S_INR; lra.
Qed.

Section Redraw.
Variables (dies : nat -> bool) (V : list nat) (c : R).
Let left := filter (fun j => negb (dies j)) V.
Hypothesis some_left : left <> [].

(* The mean of a weight that is c if a uniform member dies, and 1 otherwise. *)
Let growth := c - (c - 1) * (INR (length left) / INR (length V)).

(* One member ends uniform on what is left, whether or not it died. *)
Lemma one_is_fresh g :
  E (choice O V) (fun j => (if dies j then c else 1) * E (if dies j then choice O left else Return j) g)
  = growth * E (choice O left) g.
Proof.
  assert (Some : V <> []) by (intros Empty; apply some_left; unfold left; now rewrite Empty).
  pose proof (length_positive _ Some). pose proof (length_positive _ some_left).
  rewrite (E_ext _ _ (fun j => if dies j then c * E (choice O left) g else g j)).
  - rewrite E_choice, sum_by_fate, E_choice by assumption. fold left. unfold growth. field. lra.
  - intros j. destruct (dies j); [reflexivity | apply Rmult_1_l].
Qed.

(* The number of deaths is binomial, and the new sample is independent of it. *)
Lemma redraw_is_fresh t : forall h,
  E (independent t (choice O V)) (fun sample => c ^ how_many dies sample * E (redraw dies left sample) h)
  = growth ^ t * E (independent t (choice O left)) h.
Proof.
  induction t as [| t IH]; intros h; [simpl; lra |].
  rewrite !E_independent_S. cbn [pow].
  rewrite (Rmult_comm growth), Rmult_assoc, <- one_is_fresh, <- E_scale. apply E_ext. intros j.
  set (others y := E (independent t (choice O V)) (fun sample =>
    c ^ how_many dies sample * E (redraw dies left sample) (fun ys => h (y :: ys)))).
  transitivity ((if dies j then c else 1) * E (if dies j then choice O left else Return j) others).
  - unfold others. rewrite E_swap, <- E_scale. apply E_ext. intros sample.
    rewrite E_redraw_cons, E_scale. unfold how_many. cbn [filter].
    destruct (dies j); cbn [length pow]; lra.
  - unfold others. rewrite (E_ext _ _ _ (fun y => IH _)), E_scale. lra.
Qed.
End Redraw.
