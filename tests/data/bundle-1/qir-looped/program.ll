; qasmshadow program a86183c0e61e8e60 (version 0.1.0)
; Shadow tomography: 2 effects on 2 copies of a state, algorithm rotation, layout read-once.
; Output: for each effect in turn, the number of its bits that read 1.
; Small angles carry the signal: do not drop or round them.
; Decode with `qasmshadow decode` and the manifest, this file's name followed by .json.

%Qubit = type opaque
%Result = type opaque

@output = internal constant [36 x i8] c"qasmshadow_program_a86183c0e61e8e60\00"
@r0 = internal constant [3 x i8] c"r0\00"
@r1 = internal constant [3 x i8] c"r1\00"

; start one pointer qubit
define void @qs_start(%Qubit* %a0) {
  call void @__quantum__qis__rx__body(double 1.0471975511965976, %Qubit* %a0)
  call void @__quantum__qis__h__body(%Qubit* %a0)
  ret void
}

; prepare one copy of the state
define void @qs_prepare(%Qubit* %a0) {
  call void @__quantum__qis__ry__body(double 0.7, %Qubit* %a0)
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
  br label %loop0

loop0:
  %k0 = phi i64 [ 0, %entry ], [ %k0.next, %loop0 ]
  %v1 = inttoptr i64 %k0 to %Qubit*
  call void @qs_start(%Qubit* %v1)
  %k0.next = add i64 %k0, 1
  %k0.more = icmp slt i64 %k0.next, 2
  br i1 %k0.more, label %loop0, label %after0

after0:
  br label %loop2

loop2:
  %k2 = phi i64 [ 0, %after0 ], [ %k2.next, %loop2 ]
  %v3 = add i64 %k2, 2
  %v4 = inttoptr i64 %v3 to %Qubit*
  call void @qs_start(%Qubit* %v4)
  %k2.next = add i64 %k2, 1
  %k2.more = icmp slt i64 %k2.next, 2
  br i1 %k2.more, label %loop2, label %after2

after2:
  br label %loop5

loop5:
  %i5 = phi i64 [ 0, %after2 ], [ %i5.next, %after8 ]
  call void @__quantum__qis__reset__body(%Qubit* inttoptr (i64 4 to %Qubit*))
  call void @qs_prepare(%Qubit* inttoptr (i64 4 to %Qubit*))
  call void @qs_mark0(%Qubit* inttoptr (i64 4 to %Qubit*))
  br label %loop6

loop6:
  %k6 = phi i64 [ 0, %loop5 ], [ %k6.next, %loop6 ]
  %v7 = inttoptr i64 %k6 to %Qubit*
  call void @qs_turn(%Qubit* inttoptr (i64 4 to %Qubit*), %Qubit* %v7)
  %k6.next = add i64 %k6, 1
  %k6.more = icmp slt i64 %k6.next, 2
  br i1 %k6.more, label %loop6, label %after6

after6:
  call void @qs_unmark0(%Qubit* inttoptr (i64 4 to %Qubit*))
  call void @qs_mark1(%Qubit* inttoptr (i64 4 to %Qubit*))
  br label %loop8

loop8:
  %k8 = phi i64 [ 0, %after6 ], [ %k8.next, %loop8 ]
  %v9 = add i64 %k8, 2
  %v10 = inttoptr i64 %v9 to %Qubit*
  call void @qs_turn(%Qubit* inttoptr (i64 4 to %Qubit*), %Qubit* %v10)
  %k8.next = add i64 %k8, 1
  %k8.more = icmp slt i64 %k8.next, 2
  br i1 %k8.more, label %loop8, label %after8

after8:
  call void @qs_unmark1(%Qubit* inttoptr (i64 4 to %Qubit*))
  %i5.next = add i64 %i5, 1
  %i5.more = icmp slt i64 %i5.next, 2
  br i1 %i5.more, label %loop5, label %after5

after5:
  br label %loop11

loop11:
  %k11 = phi i64 [ 0, %after5 ], [ %k11.next, %loop11 ]
  %v12 = inttoptr i64 %k11 to %Qubit*
  call void @qs_read(%Qubit* %v12)
  %k11.next = add i64 %k11, 1
  %k11.more = icmp slt i64 %k11.next, 2
  br i1 %k11.more, label %loop11, label %after11

after11:
  br label %loop13

loop13:
  %k13 = phi i64 [ 0, %after11 ], [ %k13.next, %loop13 ]
  %v14 = add i64 %k13, 2
  %v15 = inttoptr i64 %v14 to %Qubit*
  call void @qs_read(%Qubit* %v15)
  %k13.next = add i64 %k13, 1
  %k13.more = icmp slt i64 %k13.next, 2
  br i1 %k13.more, label %loop13, label %after13

after13:
  br label %loop16

loop16:
  %k16 = phi i64 [ 0, %after13 ], [ %k16.next, %loop16 ]
  %ones0.16 = phi i64 [ 0, %after13 ], [ %v20, %loop16 ]
  %v17 = inttoptr i64 %k16 to %Qubit*
  call void @__quantum__qis__mz__body(%Qubit* %v17, %Result* inttoptr (i64 0 to %Result*))
  %v18 = call i1 @__quantum__rt__read_result(%Result* inttoptr (i64 0 to %Result*))
  %v19 = zext i1 %v18 to i64
  %v20 = add i64 %ones0.16, %v19
  %k16.next = add i64 %k16, 1
  %k16.more = icmp slt i64 %k16.next, 2
  br i1 %k16.more, label %loop16, label %after16

after16:
  br label %loop21

loop21:
  %k21 = phi i64 [ 0, %after16 ], [ %k21.next, %loop21 ]
  %ones1.21 = phi i64 [ 0, %after16 ], [ %v26, %loop21 ]
  %v22 = add i64 %k21, 2
  %v23 = inttoptr i64 %v22 to %Qubit*
  call void @__quantum__qis__mz__body(%Qubit* %v23, %Result* inttoptr (i64 1 to %Result*))
  %v24 = call i1 @__quantum__rt__read_result(%Result* inttoptr (i64 1 to %Result*))
  %v25 = zext i1 %v24 to i64
  %v26 = add i64 %ones1.21, %v25
  %k21.next = add i64 %k21, 1
  %k21.more = icmp slt i64 %k21.next, 2
  br i1 %k21.more, label %loop21, label %after21

after21:
  br label %output

output:
  call void @__quantum__rt__array_record_output(i64 2, i8* getelementptr inbounds ([36 x i8], [36 x i8]* @output, i32 0, i32 0))
  call void @__quantum__rt__int_record_output(i64 %v20, i8* getelementptr inbounds ([3 x i8], [3 x i8]* @r0, i32 0, i32 0))
  call void @__quantum__rt__int_record_output(i64 %v26, i8* getelementptr inbounds ([3 x i8], [3 x i8]* @r1, i32 0, i32 0))
  ret i64 0
}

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

attributes #0 = { "entry_point" "output_labeling_schema"="qasmshadow" "qir_profiles"="adaptive_profile" "required_num_qubits"="5" "required_num_results"="2" }
attributes #1 = { "irreversible" }

!llvm.module.flags = !{!0, !1, !2, !3, !4, !5, !6}
!0 = !{i32 1, !"qir_major_version", i32 1}
!1 = !{i32 7, !"qir_minor_version", i32 0}
!2 = !{i32 1, !"dynamic_qubit_management", i1 false}
!3 = !{i32 1, !"dynamic_result_management", i1 false}
!4 = !{i32 5, !"int_computations", !{!"i64"}}
!5 = !{i32 1, !"ir_functions", i1 true}
!6 = !{i32 1, !"backwards_branching", i2 1}
