C     THE FIXINGS AND THE SOLUTIONS, AGAINST AN ENUMERATION. THE DOUBLE
C     PRECISION DATA IS A QUARTER OF THE INTEGER DATA.
      PROGRAM BRUTE
      INTEGER ROUND, SEEN(3)
      DATA SEEN /3*0/
      DO 10 ROUND = 1, 400
        CALL TRIAL(MOD(ROUND, 2) .EQ. 0, MOD(ROUND, 3) .NE. 0, SEEN)
   10 CONTINUE
C     PROBLEMS WITHOUT A SOLUTION, AND NEW FIXINGS WITHOUT AND WITH CUT.
      IF (MIN(SEEN(1), SEEN(2), SEEN(3)) .LT. 40) STOP 1
      CALL HALTED
      CALL EDGES
      END

      INTEGER FUNCTION DRAW(LEAST, MOST)
      INTEGER LEAST, MOST, STATE
      SAVE STATE
      DATA STATE /1/
      STATE = MOD(171*STATE, 30269)
      DRAW = LEAST + MOD(STATE, MOST - LEAST + 1)
      END

      SUBROUTINE TRIAL(GENRAL, HASCUT, SEEN)
      LOGICAL GENRAL, HASCUT
      INTEGER SEEN(3), N, M, LDA, NONE
      PARAMETER (N = 7, M = 3, LDA = 5, NONE = 2147483647)
      INTEGER C(N), A(LDA,N), BL(M), BU(M), MOST(N), FIX(N), CUT
      COMMON /MODEL/ C, A, BL, BU, MOST, FIX
      DOUBLE PRECISION DC(N), DA(LDA,N), DBL(M), DBU(M), DCUT, DZ, DZUB
      INTEGER L(2), U(2), XFIX(N,2), NFIX(2), X(N,2), Z, ZUB, INFO(4)
      INTEGER Y(N), I, J, K, BEST, WANTED, GIVEN, FIXED, DRAW, WORTH
      LOGICAL NEXT

      DO 20 J = 1, N
        C(J) = DRAW(-3, 20)
        DC(J) = C(J)/4D0
        MOST(J) = 1
        IF (GENRAL) MOST(J) = DRAW(1, 3)
        FIX(J) = -1
        IF (DRAW(1, 6) .EQ. 1) FIX(J) = DRAW(0, MOST(J))
        DO 10 I = 1, M
          A(I,J) = DRAW(0, 9)
          IF (GENRAL) A(I,J) = A(I,J) - 2
          DA(I,J) = A(I,J)/4D0
   10   CONTINUE
   20 CONTINUE
      DO 30 I = 1, M
        BU(I) = DRAW(10, 25)
        BL(I) = -NONE
        IF (GENRAL .AND. I .EQ. 1) BL(I) = BU(I) - DRAW(0, 4)
        DBU(I) = BU(I)/4D0
        DBL(I) = BL(I)/4D0
        IF (BL(I) .EQ. -NONE) DBL(I) = -1D300
   30 CONTINUE

      BEST = -NONE
      DO 40 J = 1, N
        Y(J) = 0
   40 CONTINUE
   50 BEST = MAX(BEST, WORTH(Y))
      IF (NEXT(Y, MOST, N)) GO TO 50
      CUT = -NONE
      DCUT = -1D300
      WANTED = MAX(BEST, 1 - NONE)
      IF (HASCUT) THEN
        CUT = MAX(BEST, 0) + DRAW(-6, 2)
        DCUT = CUT/4D0
        WANTED = CUT
      END IF

      IF (GENRAL) THEN
        CALL MKBGFI(N, M, C, A, LDA, BL, BU, MOST, FIX, CUT,
     &    L(1), U(1), XFIX(1,1), NFIX(1), INFO(1))
        CALL MKBGFD(N, M, DC, DA, LDA, DBL, DBU, MOST, FIX, DCUT,
     &    L(2), U(2), XFIX(1,2), NFIX(2), INFO(2))
        CALL MKBGSI(N, M, C, A, LDA, BL, BU, MOST, FIX, CUT, -1D0,
     &    Z, X(1,1), ZUB, INFO(3))
        CALL MKBGSD(N, M, DC, DA, LDA, DBL, DBU, MOST, FIX, DCUT, 6D2,
     &    DZ, X(1,2), DZUB, INFO(4))
      ELSE
        CALL MKBFXI(N, M, C, A, LDA, BU, FIX, CUT,
     &    L(1), U(1), XFIX(1,1), NFIX(1), INFO(1))
        CALL MKBFXD(N, M, DC, DA, LDA, DBU, FIX, DCUT,
     &    L(2), U(2), XFIX(1,2), NFIX(2), INFO(2))
        CALL MKBSOI(N, M, C, A, LDA, BU, FIX, CUT, 6D2,
     &    Z, X(1,1), ZUB, INFO(3))
        CALL MKBSOD(N, M, DC, DA, LDA, DBU, FIX, DCUT, -1D0,
     &    DZ, X(1,2), DZUB, INFO(4))
      END IF

      IF (BEST .LT. WANTED) THEN
        SEEN(1) = SEEN(1) + 1
        IF (INFO(3) .NE. 2 .OR. INFO(4) .NE. 2) STOP 2
        IF (Z .NE. -NONE .OR. ZUB .NE. -NONE) STOP 3
        IF (DZ .NE. -1D300 .OR. DZUB .NE. -1D300) STOP 4
      ELSE
        IF (INFO(3) .NE. 0 .OR. INFO(4) .NE. 0) STOP 5
        IF (Z .NE. BEST .OR. ZUB .NE. BEST) STOP 6
        IF (4*DZ .NE. BEST .OR. 4*DZUB .NE. BEST) STOP 7
        IF (WORTH(X(1,1)) .NE. BEST) STOP 8
        IF (WORTH(X(1,2)) .NE. BEST) STOP 9
      END IF

      DO 80 K = 1, 2
        IF (INFO(K) .NE. 0 .AND. INFO(K) .NE. 2) STOP 10
        IF (INFO(K) .EQ. 2 .NEQV. L(K) .GT. U(K)) STOP 11
        GIVEN = 0
        FIXED = 0
        DO 60 J = 1, N
          IF (FIX(J) .GE. 0 .AND. XFIX(J,K) .NE. FIX(J)) STOP 12
          IF (FIX(J) .GE. 0) GIVEN = GIVEN + 1
          IF (XFIX(J,K) .GE. 0) FIXED = FIXED + 1
   60   CONTINUE
        IF (NFIX(K) .NE. FIXED) STOP 13
        IF (FIXED .GT. GIVEN .AND. .NOT. HASCUT) SEEN(2) = SEEN(2) + 1
        IF (FIXED .GT. GIVEN .AND. HASCUT) SEEN(3) = SEEN(3) + 1
   70   IF (WORTH(Y) .GE. WANTED) CALL KEPT(Y, XFIX(1,K), N, L(K), U(K))
        IF (NEXT(Y, MOST, N)) GO TO 70
   80 CONTINUE
      END

C     STEPS Y THROUGH ALL CHOICES. AFTER THE LAST IT IS 0 AGAIN.
      LOGICAL FUNCTION NEXT(Y, MOST, N)
      INTEGER N, Y(N), MOST(N), J
      NEXT = .TRUE.
      DO 10 J = 1, N
        Y(J) = MOD(Y(J) + 1, MOST(J) + 1)
        IF (Y(J) .GT. 0) RETURN
   10 CONTINUE
      NEXT = .FALSE.
      END

C     THE VALUE OF Y, OR -NONE IF IT IS NOT FEASIBLE.
      INTEGER FUNCTION WORTH(Y)
      INTEGER N, M, LDA, NONE
      PARAMETER (N = 7, M = 3, LDA = 5, NONE = 2147483647)
      INTEGER C(N), A(LDA,N), BL(M), BU(M), MOST(N), FIX(N)
      COMMON /MODEL/ C, A, BL, BU, MOST, FIX
      INTEGER Y(N), I, J, USED
      WORTH = -NONE
      DO 20 I = 1, M
        USED = 0
        DO 10 J = 1, N
          IF (Y(J) .LT. 0 .OR. Y(J) .GT. MOST(J)) RETURN
          IF (FIX(J) .GE. 0 .AND. Y(J) .NE. FIX(J)) RETURN
          USED = USED + A(I,J)*Y(J)
   10   CONTINUE
        IF (USED .LT. BL(I) .OR. USED .GT. BU(I)) RETURN
   20 CONTINUE
      WORTH = 0
      DO 30 J = 1, N
        WORTH = WORTH + C(J)*Y(J)
   30 CONTINUE
      END

C     NEITHER THE FIXINGS NOR THE RANGE MAY LOSE THE WANTED SOLUTION Y.
      SUBROUTINE KEPT(Y, XFIX, N, L, U)
      INTEGER N, Y(N), XFIX(N), L, U, J, TAKEN
      TAKEN = 0
      DO 10 J = 1, N
        IF (XFIX(J) .GE. 0 .AND. XFIX(J) .NE. Y(J)) STOP 14
        TAKEN = TAKEN + Y(J)
   10 CONTINUE
      IF (TAKEN .LT. L .OR. TAKEN .GT. U) STOP 15
      END

C     A PROBLEM THAT NO TEST COULD WAIT FOR, THEN THE SAME IN EQUATIONS.
      SUBROUTINE HALTED
      INTEGER N, M, NONE
      PARAMETER (N = 400, M = 30, NONE = 2147483647)
      INTEGER C(N), A(M,N), B(M), MOST(N), FIX(N), X(N), Z, ZUB, INFO
      INTEGER I, J, DRAW
      DATA B /M*100000/, MOST /N*1/, FIX /N*-1/
      DO 20 J = 1, N
        C(J) = DRAW(0, 500)
        DO 10 I = 1, M
          A(I,J) = DRAW(1, 1000)
          C(J) = C(J) + A(I,J)/M
   10   CONTINUE
   20 CONTINUE
      CALL MKBSOI(N, M, C, A, M, B, FIX, -NONE, 5D-1, Z, X, ZUB, INFO)
      IF (INFO .NE. 1 .OR. Z .LE. 0 .OR. ZUB .LE. Z) STOP 16
      DO 30 J = 1, N
        Z = Z - C(J)*X(J)
   30 CONTINUE
      IF (Z .NE. 0) STOP 17
      CALL MKBGSI(N, M, C, A, M, B, B, MOST, FIX, -NONE, 1D-2,
     &  Z, X, ZUB, INFO)
      IF (INFO .NE. 3 .OR. Z .NE. -NONE .OR. ZUB .LE. 0) STOP 18
      END

C     A VALUE PAST 32 BITS, NO ITEMS, AND ERRORS.
      SUBROUTINE EDGES
      INTEGER NONE
      PARAMETER (NONE = 2147483647)
      INTEGER C(2), A(1,2), B(1), FIX(2), X(2), Z, ZUB, L, U, NFIX, INFO
      CHARACTER TEXT*45
      DATA C /2*2000000000/, A /2*1/, B /2/, FIX /-1, 1/
      CALL MKBSOI(2, 1, C, A, 1, B, FIX, -NONE, -1D0, Z, X, ZUB, INFO)
      IF (X(1) .NE. 1 .OR. X(2) .NE. 1) STOP 19
      IF (BIT_SIZE(Z) .EQ. 32) THEN
        IF (INFO .NE. 4 .OR. Z .NE. NONE .OR. ZUB .NE. NONE) STOP 20
      ELSE
        IF (INFO .NE. 0 .OR. Z - C(1) .NE. C(2)) STOP 21
      END IF
      CALL MKBSOI(0, 1, C, A, 1, B, FIX, -NONE, -1D0, Z, X, ZUB, INFO)
      IF (INFO .NE. 0 .OR. Z .NE. 0) STOP 22
      CALL MKBSOI(-1, 1, C, A, 1, B, FIX, 0, -1D0, Z, X, ZUB, INFO)
      IF (INFO .NE. -1 .OR. Z .NE. -NONE .OR. ZUB .NE. NONE) STOP 23
      A(1,2) = -1
      CALL MKBFXI(2, 1, C, A, 1, B, FIX, 0, L, U, X, NFIX, INFO)
      IF (INFO .NE. -2 .OR. L .NE. 0 .OR. U .LT. 2) STOP 24
      IF (X(1) .NE. -1 .OR. X(2) .NE. 1 .OR. NFIX .NE. 1) STOP 25
      CALL MKBMSG(TEXT)
      WRITE (*, '(A)') TEXT
      END
