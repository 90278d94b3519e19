(* Related functions take related arguments to related results: the rules, and a tactic for them. *)

Require Import FunctionalExtensionality.
From Proofs Require Export Rationals.

(* On types without numbers, to be related is to be equal. *)
Class Plain A `{Related A A} := plain : forall a b : A, related a b <-> a = b.

#[export] Instance plain_nat : Plain nat.
Proof. easy. Qed.

#[export] Instance plain_Z : Plain Z.
Proof. easy. Qed.

#[export] Instance plain_positive : Plain positive.
Proof. easy. Qed.

#[export] Instance plain_bool : Plain bool.
Proof. easy. Qed.

#[export] Instance plain_question : Plain Question.
Proof. easy. Qed.

#[export] Instance plain_verdict : Plain Verdict.
Proof. easy. Qed.

#[export] Instance plain_list {A} `{Plain A} : Plain (list A).
Proof.
  intros a b. split.
  - induction 1; f_equal; [now apply plain | assumption].
  - intros <-. induction a; constructor; [now apply plain | assumption].
Qed.

#[export] Instance plain_option {A} `{Plain A} : Plain (option A).
Proof.
  intros [a |] [b |]; try easy.
  split; [intros Same; f_equal | intros [= Same]]; now apply (plain a b).
Qed.

#[export] Instance plain_pair {A B} `{Plain A, Plain B} : Plain (A * B).
Proof.
  intros [a b] [a' b']. split.
  - intros [First Second]. f_equal; now apply plain.
  - intros [= First Second]. split; now apply plain.
Qed.

#[export] Instance plain_function {A B} `{Plain A, Plain B} : Plain (A -> B).
Proof.
  intros f g. split.
  - intros Same. extensionality a. now apply plain, Same, plain.
  - intros <- a b Same. apply plain. f_equal. now apply plain.
Qed.

Lemma related_self {A} `{Plain A} (a : A) : related a a.
Proof. now apply plain. Qed.

Lemma related_apply {A A' B B'} `{Related A A', Related B B'} (f : A -> B) (g : A' -> B') a b :
  related f g -> related a b -> related (f a) (g b).
Proof. intros Functions. apply Functions. Qed.

Create HintDb related discriminated.
#[export] Hint Constants Opaque : related.

(* Turn the first premise into what it says of its two sides, of which the first is a. *)
Ltac take_related a :=
  let Same := fresh "Same" in intros Same;
  try (apply (proj1 (plain _ _)) in Same; subst a).

(* Split on what two matches look at, once that is shown to be related. *)
Ltac split_on a b :=
  let Same := fresh "Same" in
  assert (Same : related a b); [| revert Same; generalize a, b; intros ? ? Same;
  lazymatch type of Same with
  | @related (list _) _ _ _ _ => destruct Same
  | @related (option _) _ _ ?x ?y => destruct x, y; try contradiction Same
  | @related (_ * _) _ _ ?x ?y => destruct x, y, Same
  | @related _ _ _ ?x _ => destruct Same; destruct x
  end].

Ltac relate_once :=
  cbv beta iota zeta;
  lazymatch goal with
  | |- related (match ?a with _ => _ end) (match ?b with _ => _ end) =>
      tryif constr_eq a b then destruct a else split_on a b
  | |- related (fun _ => _) (fun _ => _) => let a := fresh "a" in intros a ?; take_related a
  | |- related ?a ?b => first
    [ assumption
    | constr_eq a b; solve [refine (related_self a)]
    | solve [trivial with related nocore]
    | lazymatch goal with
      | |- related (?f ?x) (?g ?y) =>
          lazymatch type of x with
          | Type => fail | Set => fail | Numbers _ => fail
          | _ => refine (related_apply f g x y _ _)
          end
      end
    | let a' := eval red in a in let b' := eval red in b in change (related a' b') ]
  end.

Ltac relate := repeat relate_once.

(** Lists, options, pairs and programs *)

Section Constructors.
Context {A A' B B' : Type} {first : Related A A'} {second : Related B B'}.

Lemma related_nil : related (@nil A) (@nil A').
Proof. constructor. Qed.

Lemma related_cons : related (@cons A) (@cons A').
Proof. now constructor. Qed.

Lemma related_None : related (@None A) (@None A').
Proof. exact I. Qed.

Lemma related_Some : related (@Some A) (@Some A').
Proof. now intros a b. Qed.

Lemma related_pair : related (@pair A B) (@pair A' B').
Proof. now split. Qed.

Lemma related_Return : related (@Return Q A) (@Return R A').
Proof. now constructor. Qed.

Lemma related_Draw : related (@Draw Q A) (@Draw R A').
Proof.
  intros k _ <- p p' Chances next next' Next. constructor; [assumption | now intros x; apply Next].
Qed.

Lemma related_bind : related (@bind Q A B) (@bind R A' B').
Proof.
  intros run run' Runs rest rest' Rest. induction Runs; [now apply Rest | now constructor].
Qed.

Lemma related_Done : related (@Done Q A) (@Done R A').
Proof. now constructor. Qed.

Lemma related_Ask : related (@Ask Q A) (@Ask R A').
Proof. intros question _ <- next next' Next. constructor. intros x y. now apply Next. Qed.

Lemma related_chain : related (@chain Q A B) (@chain R A' B').
Proof. intros run run' Runs rest rest' Rest. induction Runs; [now apply Rest | now constructor ..]. Qed.

Lemma related_free : related (@free Q A) (@free R A').
Proof. intros run run' Runs. induction Runs; now constructor. Qed.

Lemma related_combine : related (@combine A B) (@combine A' B').
Proof.
  intros l l' Lists. induction Lists as [| a b l l' Heads _ Tails]; intros m m' []; constructor.
  - now split.
  - now apply Tails.
Qed.

Lemma related_length : related (@length A) (@length A').
Proof. intros l l' Lists. induction Lists; [reflexivity | now apply (f_equal S)]. Qed.

Lemma related_nth : related (@nth A) (@nth A').
Proof.
  intros i _ <- l l' Lists none none' None. revert i. induction Lists; intros [| i]; simpl; auto.
Qed.

Lemma related_map : related (@map A B) (@map A' B').
Proof. intros f g Functions l l' Lists. induction Lists; constructor; auto. Qed.

Lemma related_flat_map : related (@flat_map A B) (@flat_map A' B').
Proof.
  intros f g Functions l l' Lists.
  induction Lists; [constructor | apply Forall2_app]; [now apply Functions | easy].
Qed.

Lemma related_filter : related (@filter A) (@filter A').
Proof.
  intros f g Functions l l' Lists. induction Lists as [| a b l l' Heads _ Tails]; [constructor |].
  simpl. rewrite (Functions a b Heads). destruct (g b); [now constructor | assumption].
Qed.

Lemma related_fold_left : related (@fold_left A B) (@fold_left A' B').
Proof.
  intros f g Functions l l' Lists.
  induction Lists as [| a b l l' Heads _ Tails]; intros start start' Starts.
  - assumption.
  - now apply Tails, Functions.
Qed.

Lemma related_fold_right : related (@fold_right A B) (@fold_right A' B').
Proof.
  intros f g Functions start start' Starts l l' Lists.
  induction Lists; [easy | now apply Functions].
Qed.

Lemma related_iter k : related (@Nat.iter k A) (@Nat.iter k A').
Proof. intros f g Functions start start' Starts. induction k; [easy | now apply Functions]. Qed.
End Constructors.

#[export] Hint Resolve related_nil related_cons related_None related_Some related_pair related_Return
  related_Draw related_bind related_length related_nth related_map related_flat_map related_filter
  related_Done related_Ask related_chain related_free related_combine
  related_fold_left related_fold_right related_iter : related.
