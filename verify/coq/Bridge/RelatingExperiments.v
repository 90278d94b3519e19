(* The rules by which [relate] goes through an experiment on a table, whose outcomes are naturals. *)

From Proofs Require Export Relating.

Section Steps.
Context {A A' : Type} {results : Related A A'}.

Lemma related_Finish : related (@Finish Q nat A) (@Finish R nat A').
Proof. now constructor. Qed.

Lemma related_Sample : related (@Sample Q nat A) (@Sample R nat A').
Proof. intros next next' Next. constructor. intros x. now apply Next. Qed.

Lemma related_DrawFrom : related (@DrawFrom Q nat A) (@DrawFrom R nat A').
Proof. intros i _ <- next next' Next. constructor. intros x. now apply Next. Qed.

Lemma related_Density : related (@Density Q nat A) (@Density R nat A').
Proof. intros i _ <- x _ <- next next' Next. constructor. intros h. now apply Next. Qed.

Lemma related_flip : related (@flip Q nat A) (@flip R nat A').
Proof. intros run run' Runs. induction Runs; now constructor. Qed.

Lemma related_go_on {B B'} {second : Related B B'} : related (@go_on Q nat A B) (@go_on R nat A' B').
Proof. intros run run' Runs rest rest' Rest. induction Runs; [now apply Rest | now constructor ..]. Qed.
End Steps.

#[export] Hint Resolve related_Finish related_Sample related_DrawFrom related_Density related_flip related_go_on
  : related.

Lemma related_in_turn {A A' B B'} {first : Related A A'} {second : Related B B'} :
  related (@in_turn Q nat A B) (@in_turn R nat A' B').
Proof. intros l l' Lists step step' Steps. induction Lists; cbn [in_turn]; relate. Qed.

Lemma related_in_rounds {A A'} {states : Related A A'} : related (@in_rounds Q nat A) (@in_rounds R nat A').
Proof.
  intros t _ <- round round' Rounds. induction t as [| t IH]; intros state state' States; cbn [in_rounds].
  - relate.
  - apply related_go_on; [relate | exact IH].
Qed.

#[export] Hint Resolve related_in_turn related_in_rounds : related.
