(* What [largest], [argmin] and [least] return. *)

From Proofs Require Export Sums.

Section AnyList.
Context {A : Type}.
Implicit Types (l : list A) (f : A -> R).

Lemma largest_nonneg l f : 0 <= largest l f.
Proof. induction l; cbn [largest]; unfold larger; on_reals; compare_all; lra. Qed.

Lemma largest_above l f x : In x l -> f x <= largest l f.
Proof.
  induction l as [| y l IH]; [easy |]. cbn [largest]. unfold larger.
  intros [-> | X%IH]; compare_all; lra.
Qed.

Lemma largest_le l f bound : 0 <= bound -> (forall x, In x l -> f x <= bound) ->
  largest l f <= bound.
Proof.
  intros Bound. induction l; intros Each; cbn [largest]; [assumption |].
  unfold larger. compare_all; auto with datatypes.
Qed.

Lemma first_least_spec none l f : l <> [] ->
  In (first_least none l f) l /\ forall x, In x l -> f (first_least none l f) <= f x.
Proof.
  assert (From : forall l start,
    let found := fold_left (fun best x => if less (f x) (f best) then x else best) l start in
    In found (start :: l) /\ forall x, In x (start :: l) -> f found <= f x).
  { clear l. induction l as [| y l IH]; intros start; cbn [fold_left].
    - split; [now left |]. intros x [-> | []]. lra.
    - destruct (less_spec (f y) (f start)); [destruct (IH y) as [Found Least]
                                            | destruct (IH start) as [Found Least]].
      all: split; [simpl in *; tauto |].
      all: pose proof (Least _ (or_introl eq_refl)).
      all: intros x [<- | [<- | X]]; auto with datatypes; lra. }
  intros L. destruct (From l (hd none l)) as [Found Least]. split; [| auto with datatypes].
  destruct Found as [Start | Later]; [| exact Later].
  unfold first_least. rewrite <- Start. destruct l; [easy | now left].
Qed.

(* Among the members with some property, one has the largest value. *)
Lemma greatest_such l f (property : A -> Prop) : (exists x, In x l /\ property x) ->
  exists x, In x l /\ property x /\ forall y, In y l -> property y -> f y <= f x.
Proof.
  intros (x & X & Has).
  set (such := filter (fun y => if is_true (property y) then true else false) l).
  assert (Such : forall y, In y such <-> In y l /\ property y).
  { intros y. unfold such. rewrite filter_In. destruct (truth (property y)); easy. }
  destruct (first_least_spec x such (fun y => - f y)) as [Found%Such Least].
  { apply (member_nonempty x), Such. auto. }
  exists (first_least x such (fun y => - f y)). repeat split; try tauto.
  intros y Y Also. apply Ropp_le_cancel, Least, Such. auto.
Qed.
End AnyList.

Lemma argmin_in l (f : nat -> R) : l <> [] -> In (argmin l f) l.
Proof. intros L. now apply first_least_spec. Qed.

Lemma argmin_le l (f : nat -> R) i : In i l -> f (argmin l f) <= f i.
Proof. intros I. apply first_least_spec; eauto using member_nonempty. Qed.

Lemma argmin_below n (f : nat -> R) : (1 <= n)%nat -> (argmin (below n) f < n)%nat.
Proof. intros N. now apply in_below, argmin_in, below_nonempty. Qed.

Lemma smallest_le n (f : nat -> R) i : (i < n)%nat -> smallest (below n) f <= f i.
Proof. intros I. now apply argmin_le, in_below. Qed.

Lemma argmax_below n (f : nat -> R) : (1 <= n)%nat -> (argmax (below n) f < n)%nat.
Proof. apply argmin_below. Qed.

Lemma argmax_above n (f : nat -> R) i : (i < n)%nat -> f i <= f (argmax (below n) f).
Proof.
  intros I. pose proof (smallest_le n (fun i => 0 - f i) i I) as Least.
  unfold smallest, argmax in *. on_reals. lra.
Qed.

Section Least.
Variables (values : list R) (test : R -> bool).
Hypothesis nonempty : values <> [].
Hypothesis nonneg : forall v, In v values -> 0 <= v.

Let top := largest values (fun v => v).

Lemma top_in : In top values.
Proof.
  destruct (first_least_spec 0 values Ropp nonempty) as [Found Least].
  replace top with (first_least 0 values Ropp); [assumption |]. apply Rle_antisym.
  - now apply (largest_above values (fun v => v)).
  - apply largest_le; [auto |]. intros v V. now apply Ropp_le_cancel, Least.
Qed.

Lemma least_le v : In v values -> test v = true -> least values test <= v.
Proof.
  intros V Passes. assert (Kept : In v (filter test values)) by now apply filter_In.
  unfold least. induction (filter test values) as [| y l IH]; [easy |].
  cbn [fold_right]. unfold smaller at 1. destruct Kept as [-> | Later%IH]; compare_all; lra.
Qed.

Lemma least_cases : In (least values test) (top :: filter test values).
Proof.
  unfold least. fold top. induction (filter test values) as [| y l IH]; [now left |].
  cbn [fold_right]. unfold smaller at 1. compare_all; simpl in *; tauto.
Qed.

Lemma least_in : In (least values test) values.
Proof. destruct least_cases as [<- | Kept%filter_In]; [apply top_in | tauto]. Qed.

(* It passes the test, or no value is above it. *)
Lemma least_passes_or_is_top :
  test (least values test) = true \/ forall v, In v values -> v <= least values test.
Proof.
  destruct least_cases as [<- | Kept%filter_In]; [right | tauto].
  apply (largest_above values (fun v => v)).
Qed.

Lemma below_least_fails v : In v values -> v < least values test -> test v = false.
Proof. intros V Less. apply not_true_is_false. intros Passes%(least_le v V). lra. Qed.
End Least.

Lemma largest_ext {A} (l : list A) (f g : A -> R) : (forall x, In x l -> f x = g x) -> largest l f = largest l g.
Proof. induction l as [| x l IH]; intros Same; cbn [largest]; f_equal; auto with datatypes. Qed.

Lemma first_least_ext {A} (none : A) l (f g : A -> R) : (forall x, In x l -> f x = g x) ->
  first_least none l f = first_least none l g.
Proof.
  intros Same. unfold first_least. destruct l as [| first rest]; [reflexivity |]. cbn [hd].
  assert (Start : f first = g first) by auto with datatypes. revert Same Start.
  generalize (first :: rest). intros l. revert first.
  induction l as [| x l IH]; intros first Same Start; [reflexivity |].
  cbn [fold_left]. rewrite Start, (Same x) by now left.
  apply IH; [auto with datatypes | destruct (less _ _); auto with datatypes].
Qed.
