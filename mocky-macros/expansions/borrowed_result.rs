// `__private` stands for `::mocky::__private`, and `many_lints` for a long list.
//
// #[mocky]
// pub trait Directory {
//     fn name(&self, id: u32) -> Option<&str>;
// }

pub trait Directory {
    fn name(&self, id: u32) -> Option<&str>;
}
/**A mock of [`Directory`].

Each field is the recorder of the method with its name: stub it with `returns` or `answers`, and ask it with `calls` or `assert_once`. Clones share their stubs and calls.*/
#[allow(many_lints)]
pub struct MockDirectory {
    ///The recorder of `fn name(&self, id: u32) -> Option<&str>`.
    pub name: __private::Recorder<
        __private::Sig<
            __Call1_14f0883e,
            (__private::As<__private::Val<u32>, u32>,),
            __private::Out<
                Option<&'static str>,
                Option<__private::String>,
                __private::Blocking,
                __Lending2_14f0883e,
            >,
            MockDirectory,
            __private::Written<
                __Closures3_14f0883e,
                __private::Predicates<
                    dyn for<'__this> __private::Fn(
                        &u32,
                    ) -> bool + __private::Send + __private::Sync,
                >,
            >,
        >,
    >,
    __mocky: __private::Handle,
}
#[doc(hidden)]
#[allow(clippy::partial_pub_fields, clippy::pub_underscore_fields)]
pub struct __Call1_14f0883e<__A0 = (), __R = ()> {
    pub id: __A0,
    __mocky: __R,
}
#[doc(hidden)]
#[allow(many_lints)]
pub struct __Lending2_14f0883e(::core::marker::PhantomData<fn() -> ()>);
#[doc(hidden)]
#[allow(many_lints)]
pub struct __Closures3_14f0883e(::core::marker::PhantomData<fn() -> ()>);
///A real object behind a [`MockDirectory`], to which it derefs. Calls that no stub answers go to the object.
#[allow(many_lints)]
pub struct WrappingMockDirectory<__Real> {
    __mock: MockDirectory,
    __real: __Real,
}
#[allow(many_lints)]
const _: () = {
    static __MOCKY_INFO: __private::Info = __private::Info {
        name: "MockDirectory",
        methods: &[
            __private::Method {
                name: "name",
                parameters: &["id"],
                movable: 1u32,
                answer: "returns(/* Option<&'static str> */)",
                is_static: false,
            },
        ],
        file: ::core::file!(),
        line: ::core::line!(),
        strict: false,
    };
    impl MockDirectory {
        ///A mock with no stubs and no calls.
        #[must_use]
        pub fn new() -> Self {
            Self::__assemble(__private::Handle::new(&__MOCKY_INFO))
        }
        fn __assemble(__handle: __private::Handle) -> Self {
            #[allow(unused_imports)]
            use __private::{AllCalls, PhantomData, Recorder};
            let [__slot0] = __handle.slots();
            Self {
                name: Recorder {
                    __slot: __slot0,
                    mode: AllCalls,
                    signature: PhantomData,
                },
                __mocky: __handle,
            }
        }
    }
    impl __private::Mock for MockDirectory {
        const __INFO: &'static __private::Info = &__MOCKY_INFO;
        fn __assemble(__handle: __private::Handle) -> Self {
            Self::__assemble(__handle)
        }
    }
    impl __private::Doubles for MockDirectory {
        fn __gather(&self, __other: &mut __private::Gathered) {
            __other.add(&self.__mocky)
        }
    }
    impl __private::Default for MockDirectory {
        fn default() -> Self {
            Self::__assemble(__private::Handle::new(&__MOCKY_INFO))
        }
    }
    impl __private::Clone for MockDirectory {
        fn clone(&self) -> Self {
            Self::__assemble(__private::Clone::clone(&self.__mocky))
        }
    }
    impl __private::fmt::Debug for MockDirectory {
        fn fmt(
            &self,
            __other: &mut __private::fmt::Formatter<'_>,
        ) -> __private::fmt::Result {
            self.__mocky.print(__other)
        }
    }
    impl Directory for MockDirectory {
        #[track_caller]
        fn name(&self, __argument0: u32) -> Option<&str> {
            #[allow(unused_mut)]
            let mut __call = __private::begin(
                &self.name.__slot,
                __private::None,
                __private::Unstubbed::Fails,
                &self,
                (__argument0,),
                __private::ArgumentAdapter {
                    record: |__call, __slot, (__argument0,)| {
                        __call.record(&[__private::record_u32(&*__argument0)]);
                    },
                    expose: __private::None,
                    test: |__erased, __stand_ins, __this, (__argument0,)| {
                        (match __private::predicate_of::<
                            dyn for<'__this> __private::Fn(
                                &u32,
                            ) -> bool + __private::Send + __private::Sync,
                        >(__erased) {
                            __private::Some(__predicate) => __predicate(&*__argument0),
                            __private::None => false,
                        })
                    },
                    hand_over: __private::Some(|__call, (__argument0,)| __private::Into::into([
                        __private::AsAny::<fn(&()) -> *const (u32)>::IT
                            .moved(__argument0),
                    ])),
                },
            );
            __call
                .answer(
                    self,
                    __private::ResultAdapter::<_, _, Option<&'_ str>> {
                        value: |__call| {
                            __call
                                .value::<
                                    Option<&'static str>,
                                >(__private::Defaults::<Option<&'static str>>::IT.writer())
                        },
                        closure: |__call, __lease, (__argument0,)| {
                            {
                                let __value = __call
                                    .runner::<
                                        for<'__this> fn(
                                            &mut __private::Lease<'_>,
                                            u32,
                                        ) -> Option<&'static str>,
                                    >()(__lease, __argument0);
                                __value
                            }
                        },
                        contextual: __private::Some(|
                            __call,
                            __lease,
                            __this,
                            (__argument0,)|
                        {
                            {
                                let __value = __call
                                    .runner::<
                                        for<'__this> fn(
                                            &mut __private::Lease<'_>,
                                            &mut __private::Cx<
                                                '__this,
                                                __private::Mocked<MockDirectory>,
                                            >,
                                            u32,
                                        ) -> Option<&'__this str>,
                                    >()(
                                    __lease,
                                    &mut __private::Cx::__borrowed(__call, &__this.__mocky),
                                    __argument0,
                                );
                                __value
                            }
                        }),
                        lent: __private::Some(|__call, __this| match __private::FindEnclosure::<
                            Option<&'_ str>,
                            &'_ str,
                            _,
                        >::IT
                            .enclosure()
                        {
                            __private::Some(__holder) => {
                                let __lent: &'_ str = __call
                                    .lent::<str>(__private::Some(&__this.__mocky));
                                (__holder.wrap)(__lent)
                            }
                            __private::None => __call.mistyped(),
                        }),
                        obvious: __private::None,
                        finish: |__call, __result| {
                            __call
                                .finish(
                                    if __call.wants_result() {
                                        __MockyRecord4(&*__result)
                                    } else {
                                        __private::Value::Withheld
                                    },
                                );
                        },
                    },
                )
        }
    }
    impl MockDirectory {
        /// Owns `real`, implements the trait and derefs to this mock. Calls that no stub answers go to `real`.
        pub fn wrapping<__Real>(__real: __Real) -> WrappingMockDirectory<__Real>
        where
            __Real: Directory,
        {
            WrappingMockDirectory {
                __mock: Self::__assemble(__private::Handle::new(&__MOCKY_INFO)),
                __real: __real,
            }
        }
    }
    impl<__Real> Directory for WrappingMockDirectory<__Real>
    where
        __Real: Directory,
    {
        #[track_caller]
        fn name(&self, __argument0: u32) -> Option<&str> {
            #[allow(unused_mut)]
            let mut __call = __private::begin(
                &self.__mock.name.__slot,
                __private::None,
                __private::Unstubbed::Original,
                &self,
                (__argument0,),
                __private::ArgumentAdapter {
                    record: |__call, __slot, (__argument0,)| {
                        __call.record(&[__private::record_u32(&*__argument0)]);
                    },
                    expose: __private::None,
                    test: |__erased, __stand_ins, __this, (__argument0,)| {
                        (match __private::predicate_of::<
                            dyn for<'__this> __private::Fn(
                                &u32,
                            ) -> bool + __private::Send + __private::Sync,
                        >(__erased) {
                            __private::Some(__predicate) => __predicate(&*__argument0),
                            __private::None => false,
                        })
                    },
                    hand_over: __private::Some(|__call, (__argument0,)| __private::Into::into([
                        __private::AsAny::<fn(&()) -> *const (u32)>::IT
                            .moved(__argument0),
                    ])),
                },
            );
            if __call.is_for_original() {
                let __this = self;
                #[allow(unused_mut)]
                let (mut __call, (__argument0,)) = __call.into_original();
                let __result: Option<&'_ str> = <__Real as Directory>::name(
                    &__this.__real,
                    __argument0,
                );
                {
                    let __result = &__result;
                    __call
                        .finish(
                            if __call.wants_result() {
                                __MockyRecord4(&*__result)
                            } else {
                                __private::Value::Withheld
                            },
                        );
                }
                __result
            } else {
                __call
                    .answer(
                        self,
                        __private::ResultAdapter::<_, _, Option<&'_ str>> {
                            value: |__call| {
                                __call
                                    .value::<
                                        Option<&'static str>,
                                    >(__private::Defaults::<Option<&'static str>>::IT.writer())
                            },
                            closure: |__call, __lease, (__argument0,)| {
                                {
                                    let __value = __call
                                        .runner::<
                                            for<'__this> fn(
                                                &mut __private::Lease<'_>,
                                                u32,
                                            ) -> Option<&'static str>,
                                        >()(__lease, __argument0);
                                    __value
                                }
                            },
                            contextual: __private::Some(|
                                __call,
                                __lease,
                                __this,
                                (__argument0,)|
                            {
                                {
                                    let __value = __call
                                        .runner::<
                                            for<'__this> fn(
                                                &mut __private::Lease<'_>,
                                                &mut __private::Cx<
                                                    '__this,
                                                    __private::Mocked<MockDirectory>,
                                                >,
                                                u32,
                                            ) -> Option<&'__this str>,
                                        >()(
                                        __lease,
                                        &mut __private::Cx::__borrowed(
                                            __call,
                                            &__this.__mock.__mocky,
                                        ),
                                        __argument0,
                                    );
                                    __value
                                }
                            }),
                            lent: __private::Some(|__call, __this| match __private::FindEnclosure::<
                                Option<&'_ str>,
                                &'_ str,
                                _,
                            >::IT
                                .enclosure()
                            {
                                __private::Some(__holder) => {
                                    let __lent: &'_ str = __call
                                        .lent::<str>(__private::Some(&__this.__mock.__mocky));
                                    (__holder.wrap)(__lent)
                                }
                                __private::None => __call.mistyped(),
                            }),
                            obvious: __private::None,
                            finish: |__call, __result| {
                                __call
                                    .finish(
                                        if __call.wants_result() {
                                            __MockyRecord4(&*__result)
                                        } else {
                                            __private::Value::Withheld
                                        },
                                    );
                            },
                        },
                    )
            }
        }
    }
    impl<__Real> __private::Deref for WrappingMockDirectory<__Real> {
        type Target = MockDirectory;
        fn deref(&self) -> &Self::Target {
            &self.__mock
        }
    }
    impl<__Real> __private::Doubles for WrappingMockDirectory<__Real> {
        fn __gather(&self, __other: &mut __private::Gathered) {
            __other.add(&self.__mock.__mocky)
        }
    }
    impl<__Real> __private::Clone for WrappingMockDirectory<__Real>
    where
        __Real: __private::Clone,
    {
        fn clone(&self) -> Self {
            Self {
                __mock: __private::Clone::clone(&self.__mock),
                __real: __private::Clone::clone(&self.__real),
            }
        }
    }
    impl<__Real> __private::fmt::Debug for WrappingMockDirectory<__Real> {
        fn fmt(
            &self,
            __other: &mut __private::fmt::Formatter<'_>,
        ) -> __private::fmt::Result {
            self.__mock.__mocky.print(__other)
        }
    }
    impl<__A0, __R> __private::Names<(__A0,), __R> for __Call1_14f0883e {
        type Call = __Call1_14f0883e<__A0, __R>;
        fn name(__fields: (__A0,), __rest: __R) -> __Call1_14f0883e<__A0, __R> {
            __Call1_14f0883e {
                id: __fields.0,
                __mocky: __rest,
            }
        }
    }
    impl<__A0, __R> __private::Deref for __Call1_14f0883e<__A0, __R> {
        type Target = __R;
        fn deref(&self) -> &__R {
            &self.__mocky
        }
    }
    impl<__A0, __R: __private::fmt::Debug> __private::fmt::Debug
    for __Call1_14f0883e<__A0, __R> {
        fn fmt(
            &self,
            __f: &mut __private::fmt::Formatter<'_>,
        ) -> __private::fmt::Result {
            __R::fmt(&self.__mocky, __f)
        }
    }
    impl<__V> __private::Lends<__V> for __Lending2_14f0883e
    where
        __private::LendRef<str, true>: __private::Lends<__V>,
    {
        fn loan(__value: __V) -> __private::Loan {
            <__private::LendRef<str, true> as __private::Lends<__V>>::loan(__value)
        }
    }
    impl<__F: 'static> __private::Answers<__F> for __Closures3_14f0883e
    where
        __F: for<'__this> __private::FnMut(u32) -> Option<&'static str>,
    {
        const RUNNER: __private::Runner = &__private::identity::<
            for<'__this> fn(&mut __private::Lease<'_>, u32) -> Option<&'static str>,
        >(|__lease, __argument0| __lease.get_mut::<__F>()(__argument0));
    }
    impl<__F: 'static> __private::AnswersOnce<__F> for __Closures3_14f0883e
    where
        __F: for<'__this> __private::FnOnce(u32) -> Option<&'static str>,
    {
        const RUNNER: __private::Runner = &__private::identity::<
            for<'__this> fn(&mut __private::Lease<'_>, u32) -> Option<&'static str>,
        >(|__lease, __argument0| __lease.take::<__F>()(__argument0));
    }
    impl<__F: 'static> __private::AnswersWith<__F> for __Closures3_14f0883e
    where
        __F: for<'__this> __private::Fn(
            &mut __private::Cx<'__this, __private::Mocked<MockDirectory>>,
            u32,
        ) -> Option<&'__this str>,
    {
        const RUNNER: __private::Runner = &__private::identity::<
            for<'__this> fn(
                &mut __private::Lease<'_>,
                &mut __private::Cx<'__this, __private::Mocked<MockDirectory>>,
                u32,
            ) -> Option<&'__this str>,
        >(|__lease, __cx, __argument0| __lease.get::<__F>()(__cx, __argument0));
    }
    impl<__F: 'static> __private::When<__F> for __Closures3_14f0883e
    where
        __F: for<'__this> __private::Fn(&u32) -> bool,
    {
        fn predicate(
            __closure: impl __private::StoredPredicate<__F>,
        ) -> __private::Predicate {
            __private::predicate::<
                dyn for<'__this> __private::Fn(
                    &u32,
                ) -> bool + __private::Send + __private::Sync,
            >(__private::Box::new(move |__argument0| __closure.get()(__argument0)))
        }
    }
    fn __MockyRecord4<'__this>(
        __live: &Option<&'__this str>,
    ) -> __private::Value<'static> {
        __private::probe::<
            __private::Each<__private::Behind<__private::Leaf>>,
            _,
            fn(&()) -> *const Option<__private::String>,
        >(__live)
            .rung()
            .record(__live)
    }
};
#[doc(hidden)]
#[macro_export]
#[allow(unused_macros, non_local_definitions, clippy::all, clippy::pedantic)]
macro_rules! __extends_14f0883e_N {
    ([$($root:tt)*] $($state:tt)*) => {
        $($root)* ::__private::extend! { $($state)* { MockDirectory
        "Directory name"[Directory] [] pub trait Directory { fn name(& self, id : u32) ->
        Option < & str >; } } }
    };
}
#[doc(hidden)]
#[allow(unused_imports)]
pub use __extends_14f0883e_N as Directory;
