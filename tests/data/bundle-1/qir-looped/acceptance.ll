; qasmshadow program 3cf0e7b739d6275c: an acceptance test, to be run before the real program.
; Its small rotations add up to a visible turn: do not drop or round them.

%Qubit = type opaque
%Result = type opaque

@output = internal constant [36 x i8] c"qasmshadow_program_3cf0e7b739d6275c\00"
@r0 = internal constant [3 x i8] c"r0\00"
@r1 = internal constant [3 x i8] c"r1\00"
@r2 = internal constant [3 x i8] c"r2\00"
@r3 = internal constant [3 x i8] c"r3\00"
@r4 = internal constant [3 x i8] c"r4\00"

; start the probe
define void @qs_probe_start(%Qubit* %a0, %Qubit* %a1, %Qubit* %a2) {
  call void @__quantum__qis__x__body(%Qubit* %a0)
  call void @__quantum__qis__x__body(%Qubit* %a1)
  call void @__quantum__qis__h__body(%Qubit* %a2)
  ret void
}

; flip the second qubit if the first is 1
define void @qs_cnot(%Qubit* %a0, %Qubit* %a1) {
  call void @__quantum__qis__h__body(%Qubit* %a1)
  call void @__quantum__qis__cz__body(%Qubit* %a0, %Qubit* %a1)
  call void @__quantum__qis__h__body(%Qubit* %a1)
  ret void
}

; one small turn
define void @qs_probe_turn(%Qubit* %a0, %Qubit* %a1, %Qubit* %a2) {
  call void @__quantum__qis__rz__body(double 0.05, %Qubit* %a2)
  call void @__quantum__qis__rzz__body(double -0.05, %Qubit* %a0, %Qubit* %a2)
  call void @__quantum__qis__x__body(%Qubit* %a0)
  call void @qs_cnot(%Qubit* %a1, %Qubit* %a0)
  ret void
}

; turn the probe for measurement
define void @qs_probe_read(%Qubit* %a0) {
  call void @__quantum__qis__rx__body(double -1.5707963267948966, %Qubit* %a0)
  ret void
}

; start one pointer qubit
define void @qs_start(%Qubit* %a0) {
  call void @__quantum__qis__rx__body(double 1.0471975511965976, %Qubit* %a0)
  call void @__quantum__qis__h__body(%Qubit* %a0)
  ret void
}

; prepare one copy of the state
define void @qs_prepare(%Qubit* %a0) {
  call void @__quantum__qis__ry__body(double 0.9, %Qubit* %a0)
  call void @__quantum__qis__rz__body(double 2.7, %Qubit* %a0)
  ret void
}

; mark effect 0: Z0
define void @qs_mark0(%Qubit* %a0) {
  call void @__quantum__qis__x__body(%Qubit* %a0)
  ret void
}

; turn a pointer qubit for one copy
define void @qs_turn(%Qubit* %a0, %Qubit* %a1) {
  call void @__quantum__qis__rz__body(double 0.2617993877991494, %Qubit* %a1)
  call void @__quantum__qis__rzz__body(double -0.2617993877991494, %Qubit* %a0, %Qubit* %a1)
  ret void
}

; undo the marker of effect 0
define void @qs_unmark0(%Qubit* %a0) {
  call void @__quantum__qis__x__body(%Qubit* %a0)
  ret void
}

; mark effect 1: X0
define void @qs_mark1(%Qubit* %a0) {
  call void @__quantum__qis__h__body(%Qubit* %a0)
  call void @__quantum__qis__x__body(%Qubit* %a0)
  ret void
}

; undo the marker of effect 1
define void @qs_unmark1(%Qubit* %a0) {
  call void @__quantum__qis__x__body(%Qubit* %a0)
  call void @__quantum__qis__h__body(%Qubit* %a0)
  ret void
}

; turn one pointer qubit for measurement
define void @qs_read(%Qubit* %a0) {
  call void @__quantum__qis__h__body(%Qubit* %a0)
  ret void
}

define i64 @main() #0 {
entry:
  call void @__quantum__rt__initialize(i8* null)
  call void @qs_probe_start(%Qubit* inttoptr (i64 0 to %Qubit*), %Qubit* inttoptr (i64 1 to %Qubit*), %Qubit* inttoptr (i64 2 to %Qubit*))
  br label %loop0

loop0:
  %round0 = phi i64 [ 0, %entry ], [ %round0.next, %loop0 ]
  call void @qs_probe_turn(%Qubit* inttoptr (i64 0 to %Qubit*), %Qubit* inttoptr (i64 1 to %Qubit*), %Qubit* inttoptr (i64 2 to %Qubit*))
  %round0.next = add i64 %round0, 1
  %round0.more = icmp slt i64 %round0.next, 8
  br i1 %round0.more, label %loop0, label %after0

after0:
  call void @qs_probe_read(%Qubit* inttoptr (i64 2 to %Qubit*))
  br label %loop1

loop1:
  %k1 = phi i64 [ 0, %after0 ], [ %k1.next, %loop1 ]
  %v2 = add i64 %k1, 3
  %v3 = inttoptr i64 %v2 to %Qubit*
  call void @qs_start(%Qubit* %v3)
  %k1.next = add i64 %k1, 1
  %k1.more = icmp slt i64 %k1.next, 2
  br i1 %k1.more, label %loop1, label %after1

after1:
  br label %loop4

loop4:
  %k4 = phi i64 [ 0, %after1 ], [ %k4.next, %loop4 ]
  %v5 = add i64 %k4, 5
  %v6 = inttoptr i64 %v5 to %Qubit*
  call void @qs_start(%Qubit* %v6)
  %k4.next = add i64 %k4, 1
  %k4.more = icmp slt i64 %k4.next, 2
  br i1 %k4.more, label %loop4, label %after4

after4:
  br label %loop7

loop7:
  %i7 = phi i64 [ 0, %after4 ], [ %i7.next, %after11 ]
  call void @__quantum__qis__reset__body(%Qubit* inttoptr (i64 7 to %Qubit*))
  call void @qs_prepare(%Qubit* inttoptr (i64 7 to %Qubit*))
  call void @qs_mark0(%Qubit* inttoptr (i64 7 to %Qubit*))
  br label %loop8

loop8:
  %k8 = phi i64 [ 0, %loop7 ], [ %k8.next, %loop8 ]
  %v9 = add i64 %k8, 3
  %v10 = inttoptr i64 %v9 to %Qubit*
  call void @qs_turn(%Qubit* inttoptr (i64 7 to %Qubit*), %Qubit* %v10)
  %k8.next = add i64 %k8, 1
  %k8.more = icmp slt i64 %k8.next, 2
  br i1 %k8.more, label %loop8, label %after8

after8:
  call void @qs_unmark0(%Qubit* inttoptr (i64 7 to %Qubit*))
  call void @qs_mark1(%Qubit* inttoptr (i64 7 to %Qubit*))
  br label %loop11

loop11:
  %k11 = phi i64 [ 0, %after8 ], [ %k11.next, %loop11 ]
  %v12 = add i64 %k11, 5
  %v13 = inttoptr i64 %v12 to %Qubit*
  call void @qs_turn(%Qubit* inttoptr (i64 7 to %Qubit*), %Qubit* %v13)
  %k11.next = add i64 %k11, 1
  %k11.more = icmp slt i64 %k11.next, 2
  br i1 %k11.more, label %loop11, label %after11

after11:
  call void @qs_unmark1(%Qubit* inttoptr (i64 7 to %Qubit*))
  %i7.next = add i64 %i7, 1
  %i7.more = icmp slt i64 %i7.next, 2
  br i1 %i7.more, label %loop7, label %after7

after7:
  br label %loop14

loop14:
  %k14 = phi i64 [ 0, %after7 ], [ %k14.next, %loop14 ]
  %v15 = add i64 %k14, 3
  %v16 = inttoptr i64 %v15 to %Qubit*
  call void @qs_read(%Qubit* %v16)
  %k14.next = add i64 %k14, 1
  %k14.more = icmp slt i64 %k14.next, 2
  br i1 %k14.more, label %loop14, label %after14

after14:
  br label %loop17

loop17:
  %k17 = phi i64 [ 0, %after14 ], [ %k17.next, %loop17 ]
  %v18 = add i64 %k17, 5
  %v19 = inttoptr i64 %v18 to %Qubit*
  call void @qs_read(%Qubit* %v19)
  %k17.next = add i64 %k17, 1
  %k17.more = icmp slt i64 %k17.next, 2
  br i1 %k17.more, label %loop17, label %after17

after17:
  call void @__quantum__qis__mz__body(%Qubit* inttoptr (i64 0 to %Qubit*), %Result* inttoptr (i64 0 to %Result*))
  %v20 = call i1 @__quantum__rt__read_result(%Result* inttoptr (i64 0 to %Result*))
  %v21 = zext i1 %v20 to i64
  %v22 = add i64 0, %v21
  call void @__quantum__qis__mz__body(%Qubit* inttoptr (i64 1 to %Qubit*), %Result* inttoptr (i64 1 to %Result*))
  %v23 = call i1 @__quantum__rt__read_result(%Result* inttoptr (i64 1 to %Result*))
  %v24 = zext i1 %v23 to i64
  %v25 = add i64 0, %v24
  call void @__quantum__qis__mz__body(%Qubit* inttoptr (i64 2 to %Qubit*), %Result* inttoptr (i64 2 to %Result*))
  %v26 = call i1 @__quantum__rt__read_result(%Result* inttoptr (i64 2 to %Result*))
  %v27 = zext i1 %v26 to i64
  %v28 = add i64 0, %v27
  br label %loop29

loop29:
  %k29 = phi i64 [ 0, %after17 ], [ %k29.next, %loop29 ]
  %ones3.29 = phi i64 [ 0, %after17 ], [ %v34, %loop29 ]
  %v30 = add i64 %k29, 3
  %v31 = inttoptr i64 %v30 to %Qubit*
  call void @__quantum__qis__mz__body(%Qubit* %v31, %Result* inttoptr (i64 3 to %Result*))
  %v32 = call i1 @__quantum__rt__read_result(%Result* inttoptr (i64 3 to %Result*))
  %v33 = zext i1 %v32 to i64
  %v34 = add i64 %ones3.29, %v33
  %k29.next = add i64 %k29, 1
  %k29.more = icmp slt i64 %k29.next, 2
  br i1 %k29.more, label %loop29, label %after29

after29:
  br label %loop35

loop35:
  %k35 = phi i64 [ 0, %after29 ], [ %k35.next, %loop35 ]
  %ones4.35 = phi i64 [ 0, %after29 ], [ %v40, %loop35 ]
  %v36 = add i64 %k35, 5
  %v37 = inttoptr i64 %v36 to %Qubit*
  call void @__quantum__qis__mz__body(%Qubit* %v37, %Result* inttoptr (i64 4 to %Result*))
  %v38 = call i1 @__quantum__rt__read_result(%Result* inttoptr (i64 4 to %Result*))
  %v39 = zext i1 %v38 to i64
  %v40 = add i64 %ones4.35, %v39
  %k35.next = add i64 %k35, 1
  %k35.more = icmp slt i64 %k35.next, 2
  br i1 %k35.more, label %loop35, label %after35

after35:
  br label %output

output:
  call void @__quantum__rt__array_record_output(i64 5, i8* getelementptr inbounds ([36 x i8], [36 x i8]* @output, i32 0, i32 0))
  call void @__quantum__rt__int_record_output(i64 %v22, i8* getelementptr inbounds ([3 x i8], [3 x i8]* @r0, i32 0, i32 0))
  call void @__quantum__rt__int_record_output(i64 %v25, i8* getelementptr inbounds ([3 x i8], [3 x i8]* @r1, i32 0, i32 0))
  call void @__quantum__rt__int_record_output(i64 %v28, i8* getelementptr inbounds ([3 x i8], [3 x i8]* @r2, i32 0, i32 0))
  call void @__quantum__rt__int_record_output(i64 %v34, i8* getelementptr inbounds ([3 x i8], [3 x i8]* @r3, i32 0, i32 0))
  call void @__quantum__rt__int_record_output(i64 %v40, i8* getelementptr inbounds ([3 x i8], [3 x i8]* @r4, i32 0, i32 0))
  ret i64 0
}

declare void @__quantum__qis__cz__body(%Qubit*, %Qubit*)
declare void @__quantum__qis__h__body(%Qubit*)
declare void @__quantum__qis__mz__body(%Qubit*, %Result* writeonly) #1
declare void @__quantum__qis__reset__body(%Qubit*) #1
declare void @__quantum__qis__rx__body(double, %Qubit*)
declare void @__quantum__qis__ry__body(double, %Qubit*)
declare void @__quantum__qis__rz__body(double, %Qubit*)
declare void @__quantum__qis__rzz__body(double, %Qubit*, %Qubit*)
declare void @__quantum__qis__x__body(%Qubit*)
declare void @__quantum__rt__initialize(i8*)
declare i1 @__quantum__rt__read_result(%Result* readonly)
declare void @__quantum__rt__array_record_output(i64, i8*)
declare void @__quantum__rt__int_record_output(i64, i8*)

attributes #0 = { "entry_point" "output_labeling_schema"="qasmshadow" "qir_profiles"="adaptive_profile" "required_num_qubits"="8" "required_num_results"="5" }
attributes #1 = { "irreversible" }

!llvm.module.flags = !{!0, !1, !2, !3, !4, !5, !6}
!0 = !{i32 1, !"qir_major_version", i32 1}
!1 = !{i32 7, !"qir_minor_version", i32 0}
!2 = !{i32 1, !"dynamic_qubit_management", i1 false}
!3 = !{i32 1, !"dynamic_result_management", i1 false}
!4 = !{i32 5, !"int_computations", !{!"i64"}}
!5 = !{i32 1, !"ir_functions", i1 true}
!6 = !{i32 1, !"backwards_branching", i2 1}
