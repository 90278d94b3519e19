(* A valid table, and its best candidate. *)

From Spec Require Export TableStatements.
From Proofs Require Export Variation Azuma.

Section Table.
Context {task : Table}.
Hypothesis is_valid : valid.

Lemma several : (2 <= n)%nat.                      Proof. apply is_valid. Qed.
Lemma some_samples : (1 <= s)%nat.                 Proof. apply is_valid. Qed.
Lemma delta_range : 0 < delta < 1.                 Proof. apply is_valid. Qed.
Lemma truth_valid : distribution d P.              Proof. apply is_valid. Qed.
Lemma candidate_valid i : (i < n)%nat -> distribution d (H i). Proof. apply is_valid. Qed.

Lemma masses_nonneg x : (x < d)%nat -> forall i, (i < n)%nat -> 0 <= H i x.
Proof. intros X i I. now apply candidate_valid. Qed.

Lemma some_candidate : (1 <= n)%nat.
Proof. pose proof several. lia. Qed.

(* The paper's index *. *)
Definition best := argmin (below n) (fun i => TV d P (H i)).

Lemma best_below : (best < n)%nat.
Proof. apply argmin_below, some_candidate. Qed.

Lemma OPT_nonneg : 0 <= OPT.
Proof. apply TV_nonneg. Qed.

Lemma through_the_best Q : TV d P Q <= OPT + TV d (H best) Q.
Proof. apply TV_triangle. Qed.

Definition is_sample xs := length xs = s /\ forall x, In x xs -> (x < d)%nat.

Lemma surely_sample : surely samples is_sample.
Proof. apply surely_independent, surely_draw, truth_valid. Qed.
End Table.
