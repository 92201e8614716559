//! Run-time choice between AVX2 with FMA and the portable instruction set. ARM always has NEON.
//!
//! Kernels are plain loops over fixed-size arrays, which the compiler vectorises once for each.

/// Defines `$name`, which calls the `#[inline(always)]` function `$kernel::<.., FUSED>`
/// compiled for the best instruction set that the processor has.
macro_rules! dispatch {
    ($vis:vis fn $name:ident $([$t:ident: $bound:path])? ($($arg:ident: $ty:ty),*)
        $(-> $ret:ty)? = $kernel:ident) => {
        // Apart, so that a profile or a disassembly shows the kernel by name.
        #[inline(never)]
        $vis fn $name $(<$t: $bound>)? ($($arg: $ty),*) $(-> $ret)? {
            #[cfg(target_arch = "x86_64")]
            {
                #[target_feature(enable = "avx2,fma")]
                unsafe fn wide $(<$t: $bound>)? ($($arg: $ty),*) $(-> $ret)? {
                    $kernel::<$($t,)? true>($($arg),*)
                }
                if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma") {
                    // SAFETY: both features were detected on the line above.
                    return unsafe { wide($($arg),*) };
                }
            }
            $kernel::<$($t,)? { cfg!(target_arch = "aarch64") }>($($arg),*)
        }
    };
}
pub(crate) use dispatch;

/// `a * b + c`, fused only where the hardware does it: the software fallback is very slow.
/// Never call it in a closure: one that is not inlined is compiled without FMA.
#[inline(always)]
pub(crate) fn mul_add<T: ndarray::NdFloat, const FUSED: bool>(a: T, b: T, c: T) -> T {
    if FUSED {
        a.mul_add(b, c)
    } else {
        a * b + c
    }
}

/// Hints that `address` will be read soon.
#[inline(always)]
pub(crate) fn prefetch<T>(address: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch never faults, whatever the address.
    unsafe {
        std::arch::x86_64::_mm_prefetch(address.cast(), std::arch::x86_64::_MM_HINT_T0);
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: as above.
    unsafe {
        std::arch::asm!("prfm pldl1keep, [{}]", in(reg) address, options(nostack, preserves_flags));
    }
    #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
    let _ = address;
}
