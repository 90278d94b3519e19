(* The paper's hard instance. Each of m candidates owns k raised blocks and k lowered ones, of
   ℓ places each. *)

From Proofs Require Export Hiding.

Section Instance.
Variables (m k ell : nat).
Hypothesis some_candidate : (1 <= m)%nat.
Hypothesis some_block : (1 <= k)%nat.
Hypothesis two_places : (2 <= ell)%nat.

Definition blocks := (m * 2 * k)%nat.
Definition size := (blocks * ell)%nat.
Definition beta := 1 / (INR ell - 1).
Definition unit_distance := 1 / (2 * INR m * INR ell).

Definition owner x := (x / ell / k / 2)%nat.
Let sign side := if side =? 0 then 1 else -1.
Let tilt x := sign ((x / ell / k) mod 2).

Definition tilted (q : nat -> R) x := (1 + tilt x * beta * q (owner x)) / INR size.
Definition only j (i : nat) := if i =? j then 1 else 0.
Definition candidate j := tilted (only j).

(* A truth is its candidate, but for a sink in each raised block and a spike in each lowered one. *)
Let shape (is_special : bool) := if is_special then -1 else beta.
Definition ratio i x special :=
  1 + tilt x * shape (x mod ell =? special mod ell) * only i (owner x).
Definition truth_of i specials x := density ell (ratio i) specials x / INR size.

Lemma beta_range : 0 < beta <= 1.
Proof.
  pose proof (INR_at_least_two _ two_places). unfold beta.
  split; [positive | apply div_le_iff; lra].
Qed.

Lemma size_eq : INR size = 2 * INR m * INR k * INR ell /\ 1 <= INR m /\ 1 <= INR k /\ 2 <= INR ell.
Proof.
  repeat split; auto using INR_positive, INR_at_least_two. unfold size, blocks.
  rewrite !mult_INR. simpl. lra.
Qed.

Lemma size_positive : 0 < INR size.
Proof. destruct size_eq as (-> & Sizes). positive. Qed.

Lemma sum_over_places special (f : bool -> R) : (special < ell)%nat ->
  sum (below ell) (fun r => f (r =? special)) = f true + (INR ell - 1) * f false.
Proof.
  intros Place. rewrite
    (sum_ext _ _ (fun r => f false + if r =? special then f true - f false else 0)).
  - rewrite sum_add, sum_below_constant, (sum_below_point _ _ (fun _ => _)) by assumption. lra.
  - intros r _. compare_all; lra.
Qed.

(* A sum over the domain, by owner, tilt and kind of place. *)
Lemma sum_over_domain specials (F : nat -> R -> bool -> R) :
  sum (below size) (fun x => F (owner x) (tilt x) (x mod ell =? nth (x / ell) specials O mod ell))
  = INR k * sum (below m) (fun j =>
      F j 1 true + F j (-1) true + (INR ell - 1) * (F j 1 false + F j (-1) false)).
Proof.
  set (of_block j side := F j (sign side) true + (INR ell - 1) * F j (sign side) false).
  transitivity (sum (below blocks) (fun b => of_block (b / k / 2)%nat ((b / k) mod 2))).
  { etransitivity.
    - apply (sum_in_blocks _ _ (fun b r =>
          F (b / k / 2)%nat (sign ((b / k) mod 2)) (r =? nth b specials O mod ell))).
    - apply sum_ext. intros b _. apply sum_over_places, Nat.mod_upper_bound. lia. }
  unfold blocks. rewrite (sum_in_blocks _ _ (fun half _ => of_block (half / 2)%nat (half mod 2))).
  rewrite (sum_ext _ _ _ (fun half _ => sum_below_constant k _)), sum_scale, sum_in_blocks. f_equal.
  apply sum_ext. intros j _. unfold of_block, sign. simpl. lra.
Qed.

Lemma only_distribution j : (j < m)%nat -> distribution m (only j).
Proof.
  intros J. split; [intros; unfold only; compare_all; lra
      | now apply (sum_below_point _ _ (fun _ => 1))].
Qed.

Lemma candidate_distribution j : distribution size (candidate j).
Proof.
  pose proof beta_range as Beta. unfold candidate, tilted. split.
  - intros x _. apply div_nonneg, pos_INR. unfold only, tilt, sign. compare_all; lra.
  - rewrite sum_div, (sum_over_domain [] (fun i s _ => 1 + s * beta * only j i)).
    rewrite (sum_ext _ _ (fun _ => 2 * INR ell)), sum_below_constant by (intros; lra).
    destruct size_eq as (-> & Sizes). field. lra.
Qed.

Lemma ratio_nonneg i x special : 0 <= ratio i x special.
Proof. pose proof beta_range. unfold ratio, shape, only, tilt, sign. compare_all; lra. Qed.

Lemma ratio_mean i x : E (uniform ell) (ratio i x) = 1.
Proof.
  rewrite E_uniform, (sum_ext _ _ (fun r =>
      1 + tilt x * shape (r =? x mod ell) * only i (owner x))); [| | lia].
  - rewrite (sum_over_places _ (fun is_special => 1 + tilt x * shape is_special * only i (owner x)))
      by (apply Nat.mod_upper_bound; lia).
    destruct size_eq as (_ & Sizes). unfold shape, beta. field. lra.
  - intros r Place%in_below. unfold ratio. now rewrite (Nat.mod_small r), Nat.eqb_sym.
Qed.

Lemma truth_distribution i specials : distribution size (truth_of i specials).
Proof.
  split; [intros; apply div_nonneg; [apply ratio_nonneg | apply pos_INR] |].
  unfold truth_of, density, ratio.
  rewrite sum_div, (sum_over_domain specials (fun j s is_special =>
      1 + s * shape is_special * only i j)).
  rewrite (sum_ext _ _ (fun _ => 2 * INR ell)), sum_below_constant by (intros; lra).
  destruct size_eq as (-> & Sizes). field. lra.
Qed.

Lemma owner_below x : (x < size)%nat -> (owner x < m)%nat.
Proof. unfold size, blocks. intros X. do 3 (apply Nat.div_lt_upper_bound; try lia). Qed.

Lemma mixture_is_tilted q x : distribution m q -> (x < size)%nat ->
  mix m q candidate x = tilted q x.
Proof.
  intros [_ Total] X. unfold mix, candidate, tilted. on_reals.
  apply owner_below in X.
  rewrite (sum_ext _ _ (fun j =>
      (q j + tilt x * beta * if j =? owner x then q j else 0) / INR size)).
  - now rewrite sum_div, sum_add, sum_scale, sum_below_point, Total.
  - intros j _. unfold only. compare_all; lra || lia.
Qed.

(* The distance depends only on the weight of the right candidate. *)
Theorem distance_to_tilted i specials q : (i < m)%nat -> distribution m q ->
  TV size (truth_of i specials) (tilted q) = unit_distance * (3 + beta - 2 * q i).
Proof.
  intros I [Nonneg Total]. pose proof beta_range as Beta. pose proof size_positive as Size.
  set (differ j s is_special := Rabs (s * (shape is_special * only i j - beta * q j))).
  rewrite TV_eq, (sum_ext _ _ (fun x =>
    differ (owner x) (tilt x) (x mod ell =? nth (x / ell) specials O mod ell) / INR size)).
  2: { intros x _. rewrite <- (Rabs_pos_eq (INR size)) by lra. unfold differ, Rdiv.
       rewrite <- Rabs_inv, <- Rabs_mult. f_equal. unfold truth_of, density, ratio, tilted. lra. }
  rewrite sum_div, sum_over_domain.
  rewrite (sum_ext _ _ (fun j => 2 * ((1 + beta) * q j + if j =? i then 2 - 2 * q j else 0))).
  - rewrite sum_scale, sum_add, sum_scale, (sum_below_point _ _ (fun j => 2 - 2 * q j)), Total
      by assumption.
    destruct size_eq as (-> & Sizes). unfold unit_distance. field. lra.
  - intros j J. assert (Weight : 0 <= q j <= 1).
    { split; [now apply Nonneg, in_below |]. rewrite <- Total.
      apply sum_member; [intros j' J'%in_below; auto | assumption]. }
    assert (Scaled : 0 <= beta * q j <= beta) by nra.
    assert (Places : INR ell - 1 = 1 / beta)
      by (destruct size_eq as (_ & Sizes); unfold beta; field; lra).
    rewrite Places. unfold differ, shape, only.
    rewrite !Rabs_mult, Rabs_R1, (Rabs_left (-1)) by lra. compare_all.
    + rewrite Rabs_left, Rabs_pos_eq by lra. field. lra.
    + rewrite !Rabs_left1 by lra. field. lra.
Qed.

(* A truth is uniform wherever its own candidate is not the owner. *)
Lemma truth_elsewhere i specials x : owner x <> i -> truth_of i specials x = 1 / INR size.
Proof. intros Other%Nat.eqb_neq. unfold truth_of, density, ratio, only. rewrite Other. lra. Qed.

(* Every truth is equally far from the uniform distribution. *)
Theorem distance_to_uniform i specials : (i < m)%nat ->
  TV size (truth_of i specials) (fun _ => 1 / INR size) = 1 / (INR m * INR ell).
Proof.
  intros I. pose proof beta_range as Beta. pose proof size_positive as Size.
  set (differ j s is_special := Rabs (s * shape is_special * only i j)).
  rewrite TV_eq, (sum_ext _ _ (fun x =>
    differ (owner x) (tilt x) (x mod ell =? nth (x / ell) specials O mod ell) / INR size)).
  2: { intros x _. rewrite <- (Rabs_pos_eq (INR size)) at 2 by lra. unfold differ, Rdiv.
       rewrite <- Rabs_inv, <- Rabs_mult. f_equal. unfold truth_of, density, ratio. lra. }
  destruct size_eq as (Points & Sizes).
  rewrite sum_div, sum_over_domain, (sum_ext _ _ (fun j => if j =? i then 4 else 0)).
  - rewrite (sum_below_point _ _ (fun _ => 4)), Points by assumption. field. lra.
  - assert (Places : (INR ell - 1) * beta = 1) by (unfold beta; field; lra).
    intros j _. unfold differ, shape, only. compare_all; split_Rabs; nra.
Qed.
End Instance.
