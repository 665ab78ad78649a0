; qasmshadow program a3326a13d45b33f4 (version 0.1.0)
; Shadow tomography: 2 effects on 2 copies of a state, algorithm rotation, layout sequential.
; Output: for each effect in turn, the number of its bits that read 1.
; Small angles carry the signal: do not drop or round them.
; Decode with `qasmshadow decode` and the manifest, this file's name followed by .json.

%Qubit = type opaque
%Result = type opaque

@output = internal constant [36 x i8] c"qasmshadow_program_a3326a13d45b33f4\00"
@r0 = internal constant [3 x i8] c"r0\00"
@r1 = internal constant [3 x i8] c"r1\00"

; flip the second qubit if the first is 1
define void @qs_cnot(%Qubit* %a0, %Qubit* %a1) {
  call void @__quantum__qis__h__body(%Qubit* %a1)
  call void @__quantum__qis__cz__body(%Qubit* %a0, %Qubit* %a1)
  call void @__quantum__qis__h__body(%Qubit* %a1)
  ret void
}

; prepare one copy of the state
define void @qs_prepare(%Qubit* %a0, %Qubit* %a1) {
  call void @__quantum__qis__ry__body(double 1.1, %Qubit* %a0)
  call void @__quantum__qis__rx__body(double 0.4, %Qubit* %a1)
  call void @qs_cnot(%Qubit* %a0, %Qubit* %a1)
  call void @__quantum__qis__rz__body(double 0.7, %Qubit* %a1)
  ret void
}

; start one pointer qubit
define void @qs_start(%Qubit* %a0) {
  call void @__quantum__qis__rx__body(double 1.0471975511965976, %Qubit* %a0)
  call void @__quantum__qis__h__body(%Qubit* %a0)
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

; turn one pointer qubit for measurement
define void @qs_read(%Qubit* %a0) {
  call void @__quantum__qis__h__body(%Qubit* %a0)
  ret void
}

; mark effect 1: X0 X1
define void @qs_mark1(%Qubit* %a0, %Qubit* %a1) {
  call void @__quantum__qis__h__body(%Qubit* %a0)
  call void @__quantum__qis__h__body(%Qubit* %a1)
  call void @qs_cnot(%Qubit* %a0, %Qubit* %a1)
  call void @__quantum__qis__x__body(%Qubit* %a1)
  ret void
}

; undo the marker of effect 1
define void @qs_unmark1(%Qubit* %a0, %Qubit* %a1) {
  call void @__quantum__qis__x__body(%Qubit* %a1)
  call void @qs_cnot(%Qubit* %a0, %Qubit* %a1)
  call void @__quantum__qis__h__body(%Qubit* %a1)
  call void @__quantum__qis__h__body(%Qubit* %a0)
  ret void
}

define i64 @main() #0 {
entry:
  call void @__quantum__rt__initialize(i8* null)
  br label %loop0

loop0:
  %i0 = phi i64 [ 0, %entry ], [ %i0.next, %loop0 ]
  %v1 = mul i64 %i0, 2
  %v2 = add i64 %v1, 2
  %v3 = inttoptr i64 %v2 to %Qubit*
  %v4 = mul i64 %i0, 2
  %v5 = add i64 %v4, 3
  %v6 = inttoptr i64 %v5 to %Qubit*
  call void @qs_prepare(%Qubit* %v3, %Qubit* %v6)
  %i0.next = add i64 %i0, 1
  %i0.more = icmp slt i64 %i0.next, 2
  br i1 %i0.more, label %loop0, label %after0

after0:
  br label %loop7

loop7:
  %k7 = phi i64 [ 0, %after0 ], [ %k7.next, %loop7 ]
  %v8 = inttoptr i64 %k7 to %Qubit*
  call void @qs_start(%Qubit* %v8)
  %k7.next = add i64 %k7, 1
  %k7.more = icmp slt i64 %k7.next, 2
  br i1 %k7.more, label %loop7, label %after7

after7:
  br label %loop9

loop9:
  %i9 = phi i64 [ 0, %after7 ], [ %i9.next, %loop9 ]
  %v10 = mul i64 %i9, 2
  %v11 = add i64 %v10, 2
  %v12 = inttoptr i64 %v11 to %Qubit*
  call void @qs_mark0(%Qubit* %v12)
  %i9.next = add i64 %i9, 1
  %i9.more = icmp slt i64 %i9.next, 2
  br i1 %i9.more, label %loop9, label %after9

after9:
  br label %loop13

loop13:
  %i13 = phi i64 [ 0, %after9 ], [ %i13.next, %after14 ]
  br label %loop14

loop14:
  %k14 = phi i64 [ 0, %loop13 ], [ %k14.next, %loop14 ]
  %v15 = mul i64 %i13, 2
  %v16 = add i64 %v15, 2
  %v17 = inttoptr i64 %v16 to %Qubit*
  %v18 = inttoptr i64 %k14 to %Qubit*
  call void @qs_turn(%Qubit* %v17, %Qubit* %v18)
  %k14.next = add i64 %k14, 1
  %k14.more = icmp slt i64 %k14.next, 2
  br i1 %k14.more, label %loop14, label %after14

after14:
  %i13.next = add i64 %i13, 1
  %i13.more = icmp slt i64 %i13.next, 2
  br i1 %i13.more, label %loop13, label %after13

after13:
  br label %loop19

loop19:
  %i19 = phi i64 [ 0, %after13 ], [ %i19.next, %loop19 ]
  %v20 = mul i64 %i19, 2
  %v21 = add i64 %v20, 2
  %v22 = inttoptr i64 %v21 to %Qubit*
  call void @qs_unmark0(%Qubit* %v22)
  %i19.next = add i64 %i19, 1
  %i19.more = icmp slt i64 %i19.next, 2
  br i1 %i19.more, label %loop19, label %after19

after19:
  br label %loop23

loop23:
  %k23 = phi i64 [ 0, %after19 ], [ %k23.next, %loop23 ]
  %v24 = inttoptr i64 %k23 to %Qubit*
  call void @qs_read(%Qubit* %v24)
  %k23.next = add i64 %k23, 1
  %k23.more = icmp slt i64 %k23.next, 2
  br i1 %k23.more, label %loop23, label %after23

after23:
  br label %loop25

loop25:
  %k25 = phi i64 [ 0, %after23 ], [ %k25.next, %loop25 ]
  %ones0.25 = phi i64 [ 0, %after23 ], [ %v29, %loop25 ]
  %v26 = inttoptr i64 %k25 to %Qubit*
  call void @__quantum__qis__mz__body(%Qubit* %v26, %Result* inttoptr (i64 0 to %Result*))
  %v27 = call i1 @__quantum__rt__read_result(%Result* inttoptr (i64 0 to %Result*))
  %v28 = zext i1 %v27 to i64
  %v29 = add i64 %ones0.25, %v28
  %k25.next = add i64 %k25, 1
  %k25.more = icmp slt i64 %k25.next, 2
  br i1 %k25.more, label %loop25, label %after25

after25:
  br label %loop30

loop30:
  %k30 = phi i64 [ 0, %after25 ], [ %k30.next, %loop30 ]
  %v31 = inttoptr i64 %k30 to %Qubit*
  call void @__quantum__qis__reset__body(%Qubit* %v31)
  %k30.next = add i64 %k30, 1
  %k30.more = icmp slt i64 %k30.next, 2
  br i1 %k30.more, label %loop30, label %after30

after30:
  br label %loop32

loop32:
  %k32 = phi i64 [ 0, %after30 ], [ %k32.next, %loop32 ]
  %v33 = inttoptr i64 %k32 to %Qubit*
  call void @qs_start(%Qubit* %v33)
  %k32.next = add i64 %k32, 1
  %k32.more = icmp slt i64 %k32.next, 2
  br i1 %k32.more, label %loop32, label %after32

after32:
  br label %loop34

loop34:
  %i34 = phi i64 [ 0, %after32 ], [ %i34.next, %loop34 ]
  %v35 = mul i64 %i34, 2
  %v36 = add i64 %v35, 2
  %v37 = inttoptr i64 %v36 to %Qubit*
  %v38 = mul i64 %i34, 2
  %v39 = add i64 %v38, 3
  %v40 = inttoptr i64 %v39 to %Qubit*
  call void @qs_mark1(%Qubit* %v37, %Qubit* %v40)
  %i34.next = add i64 %i34, 1
  %i34.more = icmp slt i64 %i34.next, 2
  br i1 %i34.more, label %loop34, label %after34

after34:
  br label %loop41

loop41:
  %i41 = phi i64 [ 0, %after34 ], [ %i41.next, %after42 ]
  br label %loop42

loop42:
  %k42 = phi i64 [ 0, %loop41 ], [ %k42.next, %loop42 ]
  %v43 = mul i64 %i41, 2
  %v44 = add i64 %v43, 3
  %v45 = inttoptr i64 %v44 to %Qubit*
  %v46 = inttoptr i64 %k42 to %Qubit*
  call void @qs_turn(%Qubit* %v45, %Qubit* %v46)
  %k42.next = add i64 %k42, 1
  %k42.more = icmp slt i64 %k42.next, 2
  br i1 %k42.more, label %loop42, label %after42

after42:
  %i41.next = add i64 %i41, 1
  %i41.more = icmp slt i64 %i41.next, 2
  br i1 %i41.more, label %loop41, label %after41

after41:
  br label %loop47

loop47:
  %i47 = phi i64 [ 0, %after41 ], [ %i47.next, %loop47 ]
  %v48 = mul i64 %i47, 2
  %v49 = add i64 %v48, 2
  %v50 = inttoptr i64 %v49 to %Qubit*
  %v51 = mul i64 %i47, 2
  %v52 = add i64 %v51, 3
  %v53 = inttoptr i64 %v52 to %Qubit*
  call void @qs_unmark1(%Qubit* %v50, %Qubit* %v53)
  %i47.next = add i64 %i47, 1
  %i47.more = icmp slt i64 %i47.next, 2
  br i1 %i47.more, label %loop47, label %after47

after47:
  br label %loop54

loop54:
  %k54 = phi i64 [ 0, %after47 ], [ %k54.next, %loop54 ]
  %v55 = inttoptr i64 %k54 to %Qubit*
  call void @qs_read(%Qubit* %v55)
  %k54.next = add i64 %k54, 1
  %k54.more = icmp slt i64 %k54.next, 2
  br i1 %k54.more, label %loop54, label %after54

after54:
  br label %loop56

loop56:
  %k56 = phi i64 [ 0, %after54 ], [ %k56.next, %loop56 ]
  %ones1.56 = phi i64 [ 0, %after54 ], [ %v60, %loop56 ]
  %v57 = inttoptr i64 %k56 to %Qubit*
  call void @__quantum__qis__mz__body(%Qubit* %v57, %Result* inttoptr (i64 1 to %Result*))
  %v58 = call i1 @__quantum__rt__read_result(%Result* inttoptr (i64 1 to %Result*))
  %v59 = zext i1 %v58 to i64
  %v60 = add i64 %ones1.56, %v59
  %k56.next = add i64 %k56, 1
  %k56.more = icmp slt i64 %k56.next, 2
  br i1 %k56.more, label %loop56, label %after56

after56:
  br label %output

output:
  call void @__quantum__rt__array_record_output(i64 2, i8* getelementptr inbounds ([36 x i8], [36 x i8]* @output, i32 0, i32 0))
  call void @__quantum__rt__int_record_output(i64 %v29, i8* getelementptr inbounds ([3 x i8], [3 x i8]* @r0, i32 0, i32 0))
  call void @__quantum__rt__int_record_output(i64 %v60, i8* getelementptr inbounds ([3 x i8], [3 x i8]* @r1, i32 0, i32 0))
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

attributes #0 = { "entry_point" "output_labeling_schema"="qasmshadow" "qir_profiles"="adaptive_profile" "required_num_qubits"="6" "required_num_results"="2" }
attributes #1 = { "irreversible" }

!llvm.module.flags = !{!0, !1, !2, !3, !4, !5, !6}
!0 = !{i32 1, !"qir_major_version", i32 1}
!1 = !{i32 7, !"qir_minor_version", i32 0}
!2 = !{i32 1, !"dynamic_qubit_management", i1 false}
!3 = !{i32 1, !"dynamic_result_management", i1 false}
!4 = !{i32 5, !"int_computations", !{!"i64"}}
!5 = !{i32 1, !"ir_functions", i1 true}
!6 = !{i32 1, !"backwards_branching", i2 1}
