(* To tell whether a mark is hidden in one of m places, a program must look at about half of them. *)

From Spec Require Export QueryLowerBound.
From Proofs Require Export Running.

Definition average_cost {A} w price (program : Program R A) :=
  E (run w (both_ways w) price program) (fun result => INR (snd result)).
Definition chance_of {A} w (program : Program R A) event := Pr (answer w (both_ways w) program) event.
Definition told w := reply w (both_ways w).

Section Steps.
Context {A : Type} (w : nat -> nat -> R).

Lemma average_cost_nonneg price (program : Program R A) : 0 <= average_cost w price program.
Proof. apply E_at_least. intros. apply pos_INR. Qed.

Lemma chance_of_range (program : Program R A) event : 0 <= chance_of w program event <= 1.
Proof.
  unfold chance_of. rewrite Pr_as_E.
  split; [apply E_at_least | apply E_at_most]; intros; decide_events; lra.
Qed.

Lemma average_cost_ask price question (next : R -> R -> Program R A) :
  average_cost w price (Ask question next)
    = INR (price question) + average_cost w price (next (fst (told w question)) (snd (told w question))).
Proof.
  unfold average_cost. cbn [run]. rewrite E_bind. cbn [E snd].
  erewrite E_ext by (intros; apply plus_INR). now rewrite E_plus, E_constant.
Qed.

Lemma chance_of_ask question (next : R -> R -> Program R A) event :
  chance_of w (Ask question next) event
    = chance_of w (next (fst (told w question)) (snd (told w question))) event.
Proof. reflexivity. Qed.

Lemma average_cost_coin price k p (next : nat -> Program R A) :
  average_cost w price (Coin k p next) = E (draw k p) (fun x => average_cost w price (next x)).
Proof. now apply E_same_draw. Qed.

Lemma chance_of_coin k p (next : nat -> Program R A) event :
  chance_of w (Coin k p next) event = E (draw k p) (fun x => chance_of w (next x) event).
Proof. now apply E_same_draw. Qed.

(* If several prices add up to no more than one price, then so do the costs. *)
Lemma average_costs_add (l : list nat) part whole (program : Program R A) :
  (forall question, sum l (fun z => INR (part z question)) <= INR (whole question)) ->
  sum l (fun z => average_cost w (part z) program) <= average_cost w whole program.
Proof.
  intros Parts. induction program as [a | question next IH | k p next IH].
  - unfold average_cost. cbn [run E snd INR]. rewrite sum_constant. lra.
  - erewrite sum_ext by (intros; apply average_cost_ask). rewrite sum_add, average_cost_ask.
    apply Rplus_le_compat; auto.
  - erewrite sum_ext by (intros; apply average_cost_coin). rewrite average_cost_coin, <- E_sum.
    now apply E_le.
Qed.
End Steps.

Lemma sum_without l i (f : nat -> R) : NoDup l -> In i l -> sum l f = f i + sum (without i l) f.
Proof.
  intros Distinct I. rewrite (sum_split l i) by assumption. f_equal. clear.
  induction l as [| j l IH]; [reflexivity |]. rewrite sum_cons, IH. cbn [without filter].
  destruct (j =? i); cbn [negb]; rewrite ?sum_cons; unfold without; lra.
Qed.

Section Search.
Context {A : Type} (event : A -> Prop) (price : Question -> nat).
Variables (blank : nat -> nat -> R) (marked : nat -> nat -> nat -> R).

(* A question tells no mark from the blank oracle, or it has a price and tells at most one. *)
Hypothesis One_place : forall question,
  (forall b, told (marked b) question = told blank question) \/
  (1 <= price question)%nat /\
  exists place, forall b, b <> place -> told (marked b) question = told blank question.

(* How much the marks in these places raise the chance of the event, and what they cost, in sum. *)
Definition gains places (program : Program R A) :=
  sum places (fun b => chance_of (marked b) program event - chance_of blank program event).
Definition costs places (program : Program R A) :=
  sum places (fun b => average_cost (marked b) price program).

Lemma gains_at_most places program : gains places program <= INR (length places).
Proof.
  rewrite <- (Rmult_1_r (INR _)), <- sum_constant. apply sum_le. intros b _.
  pose proof (chance_of_range (marked b) program event).
  pose proof (chance_of_range blank program event). lra.
Qed.

(* Where a question does not find the mark, the program goes on as on the blank oracle. *)
Lemma question_misses places question next :
  (forall b, In b places -> told (marked b) question = told blank question) ->
  let rest := next (fst (told blank question)) (snd (told blank question)) in
  gains places (Ask question next) = gains places rest /\
  costs places (Ask question next) = INR (length places) * INR (price question) + costs places rest.
Proof.
  intros Same rest. unfold gains, costs. rewrite <- sum_constant, <- sum_add.
  split; apply sum_ext; intros b B.
  - now rewrite !chance_of_ask, Same.
  - now rewrite average_cost_ask, Same.
Qed.

Definition pays_for_gains program := forall places, NoDup places ->
  (INR (length places) + 1) * gains places program <= 2 * costs places program.

Lemma miss_pays places question next : (forall x y, pays_for_gains (next x y)) -> NoDup places ->
  (forall b, In b places -> told (marked b) question = told blank question) ->
  (INR (length places) + 1) * gains places (Ask question next) + 2 * INR (length places) * INR (price question)
    <= 2 * costs places (Ask question next).
Proof.
  intros Later Distinct Same. destruct (question_misses places question next Same) as [-> ->].
  specialize (Later (fst (told blank question)) (snd (told blank question)) places Distinct). lra.
Qed.

(* A question gains at most 1 at its own place, and is paid for at every place. *)
Lemma ask_pays question next : (forall x y, pays_for_gains (next x y)) -> pays_for_gains (Ask question next).
Proof.
  intros Later places Distinct. pose proof (pos_INR (length places)). pose proof (pos_INR (price question)).
  destruct (One_place question) as [Same | (Paid%le_INR & place & Same)].
  { pose proof (miss_pays places question next Later Distinct (fun b _ => Same b)). nra. }
  destruct (in_dec Nat.eq_dec place places) as [Inside | Outside].
  - pose proof (miss_pays (without place places) question next Later (NoDup_filter _ Distinct)
      (fun b B => Same b (proj2 (proj1 (in_without _ _ _) B)))) as Others.
    pose proof (gains_at_most (without place places) (Ask question next)) as Few.
    pose proof (gains_at_most [place] (Ask question next)) as Own.
    assert (1 <= average_cost (marked place) price (Ask question next)) as Asked.
    { rewrite average_cost_ask, <- (Rplus_0_r 1). apply Rplus_le_compat; [easy | apply average_cost_nonneg]. }
    unfold gains, costs in *. rewrite sum_cons, sum_nil in Own. cbn [length INR] in Own, Paid.
    rewrite !(sum_without places place), (without_length place places), S_INR by assumption.
    pose proof (pos_INR (length (without place places))). nra.
  - assert (forall b, In b places -> told (marked b) question = told blank question) as Misses.
    { intros b B. apply Same. congruence. }
    pose proof (miss_pays places question next Later Distinct Misses). nra.
Qed.

(* Both sides are linear, so coins do not help. *)
Lemma coin_pays k p next : (forall x, pays_for_gains (next x)) -> pays_for_gains (Coin k p next).
Proof.
  intros Later places Distinct. unfold gains, costs.
  erewrite sum_ext by (intros; rewrite !chance_of_coin, <- E_minus; reflexivity).
  rewrite <- E_sum. erewrite (sum_ext places) by (intros; apply average_cost_coin).
  rewrite <- E_sum, <- !E_scale. apply E_le. intros x. now apply Later.
Qed.

Theorem search_pays program : pays_for_gains program.
Proof.
  induction program as [a | question next IH | k p next IH].
  - intros places _. unfold gains, costs, chance_of, average_cost. cbn [answer run E snd INR].
    rewrite !sum_constant. lra.
  - now apply ask_pays.
  - now apply coin_pays.
Qed.
End Search.
