// `__private` stands for `::mocky::__private`, and `many_lints` for a long list.
//
// #[mocky::spy]
// pub async fn fetch(url: &str) -> usize {
//     url.len()
// }

pub async fn fetch(url: &str) -> usize {
    #[allow(many_lints)]
    let () = {
        if __Site1_6e57b86b.is_watched() {
            if let __private::Some(__spy) = __Site1_6e57b86b
                .spy(__private::type_id::<()>())
            {
                return __Site1_6e57b86b
                    .out_of_line(move || {
                        let __argument0 = url;
                        #[allow(unused_mut)]
                        let mut __call = __private::begin_async(
                            &__spy,
                            __private::None,
                            __private::Unstubbed::Original,
                            &(),
                            __private::Free((__argument0,)),
                            __private::ArgumentAdapter {
                                record: |__call, __slot, (__argument0,)| {
                                    __call.record(&[__private::record_str(&**__argument0)]);
                                },
                                expose: __private::None,
                                test: |__erased, __stand_ins, __this, (__argument0,)| {
                                    (match __private::predicate_of::<
                                        dyn for<'__input, '__this> __private::Fn(
                                            &&'__input str,
                                        ) -> bool + __private::Send + __private::Sync,
                                    >(__erased) {
                                        __private::Some(__predicate) => __predicate(&*__argument0),
                                        __private::None => false,
                                    })
                                },
                                hand_over: __private::None,
                            },
                        );
                        __private::Box::pin(
                            __call
                                .with(
                                    (),
                                    || __private::AsyncAdapter {
                                        at_once: __private::ResultAdapter::<_, _, usize> {
                                            value: |__call| {
                                                __call
                                                    .value::<usize>(__private::Defaults::<usize>::IT.writer())
                                            },
                                            closure: |__call, __lease, (__argument0,)| {
                                                {
                                                    let __value = __call
                                                        .runner::<
                                                            for<'__input, '__this> fn(
                                                                &mut __private::Lease<'_>,
                                                                &'__input str,
                                                            ) -> usize,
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
                                                            for<'__input, '__this> fn(
                                                                &mut __private::Lease<'_>,
                                                                &mut __private::Cx<
                                                                    '__this,
                                                                    (),
                                                                    __private::Body<
                                                                        for<'__body__input> fn(&'__body__input str) -> usize,
                                                                        ((),),
                                                                    >,
                                                                >,
                                                                &'__input str,
                                                            ) -> usize,
                                                        >()(
                                                        __lease,
                                                        &mut __private::Cx::__new(
                                                            __call,
                                                            __private::None,
                                                            (),
                                                            __private::Body(
                                                                {
                                                                    let __body: for<'__body__input> fn(
                                                                        &'__body__input str,
                                                                    ) -> usize = |__argument0| {
                                                                        __Site1_6e57b86b
                                                                            .finish_now(
                                                                                __private::type_id::<()>(),
                                                                                __Site1_6e57b86b
                                                                                    .pass_async(__private::Box::pin(fetch(__argument0))),
                                                                            )
                                                                    };
                                                                    __body
                                                                },
                                                                __private::PhantomData,
                                                            ),
                                                        ),
                                                        __argument0,
                                                    );
                                                    __value
                                                }
                                            }),
                                            lent: __private::None,
                                            obvious: __private::None,
                                            finish: |__call, __result| {
                                                __call.finish(__private::record_usize(&*__result));
                                            },
                                        },
                                        start: |__call, __carrier| async move {
                                            let __result: usize = {
                                                {
                                                    let __future = {
                                                        let (__argument0,) = __call
                                                            .arrived(__private::Carrier::unload(__carrier));
                                                        __call
                                                            .started(|__lease| {
                                                                let __value: __private::Scripted<'_, usize> = __private::Family::<
                                                                    (
                                                                        __private::Spelled<
                                                                            for<'__outer, '__inner> fn(
                                                                                &'__outer &'__inner (),
                                                                            ) -> *const &'__outer str,
                                                                        >,
                                                                    ),
                                                                    (),
                                                                >::start(&__call, __lease, __argument0);
                                                                __value
                                                            })
                                                    };
                                                    let __output = __future.await;
                                                    __output
                                                }
                                            };
                                            (__call, __result)
                                        },
                                        original: __private::Some(|__this, (__argument0,)| {
                                            __Site1_6e57b86b
                                                .pass_async(__private::Box::pin(fetch(__argument0)))
                                        }),
                                    },
                                )
                                .run(),
                        )
                    })
                    .await;
            }
        }
    };
    #[allow(unused_braces)] { url.len() }
}
#[allow(many_lints)]
#[allow(non_upper_case_globals)]
static __Site1_6e57b86b: __private::SpiedFn = __private::SpiedFn::new(__private::Info {
    name: "",
    methods: &[
        __private::Method {
            name: "fetch",
            parameters: &["url"],
            movable: 0u32,
            answer: "returns(/* usize */)",
            is_static: false,
        },
    ],
    file: ::core::file!(),
    line: ::core::line!(),
    strict: false,
});
///Installs a spy on `async fn fetch(url: &str) -> usize` for this thread, until the guard drops.
#[track_caller]
#[allow(many_lints)]
pub fn spy_fetch() -> __private::Spy<
    __private::Sig<
        __Call2_6e57b86b,
        (__private::As<__private::Ref<str>, __private::String>,),
        __private::Out<usize, usize, __private::Async>,
        (),
        __private::Written<
            __Closures3_6e57b86b,
            __private::Predicates<
                dyn for<'__input, '__this> __private::Fn(
                    &&'__input str,
                ) -> bool + __private::Send + __private::Sync,
            >,
        >,
    >,
> {
    __private::Spy::__install(&__Site1_6e57b86b, __private::type_id::<()>())
}
#[doc(hidden)]
#[allow(clippy::partial_pub_fields, clippy::pub_underscore_fields)]
pub struct __Call2_6e57b86b<__A0 = (), __R = ()> {
    pub url: __A0,
    __mocky: __R,
}
#[doc(hidden)]
#[allow(many_lints)]
pub struct __Closures3_6e57b86b(::core::marker::PhantomData<fn() -> ()>);
#[allow(many_lints)]
const _: () = {
    impl<__A0, __R> __private::Names<(__A0,), __R> for __Call2_6e57b86b {
        type Call = __Call2_6e57b86b<__A0, __R>;
        fn name(__fields: (__A0,), __rest: __R) -> __Call2_6e57b86b<__A0, __R> {
            __Call2_6e57b86b {
                url: __fields.0,
                __mocky: __rest,
            }
        }
    }
    impl<__A0, __R> __private::Deref for __Call2_6e57b86b<__A0, __R> {
        type Target = __R;
        fn deref(&self) -> &__R {
            &self.__mocky
        }
    }
    impl<__A0, __R: __private::fmt::Debug> __private::fmt::Debug
    for __Call2_6e57b86b<__A0, __R> {
        fn fmt(
            &self,
            __f: &mut __private::fmt::Formatter<'_>,
        ) -> __private::fmt::Result {
            __R::fmt(&self.__mocky, __f)
        }
    }
    impl<__F: 'static> __private::Answers<__F> for __Closures3_6e57b86b
    where
        __F: for<'__input, '__this> __private::FnMut(&'__input str) -> usize,
    {
        const RUNNER: __private::Runner = &__private::identity::<
            for<'__input, '__this> fn(&mut __private::Lease<'_>, &'__input str) -> usize,
        >(|__lease, __argument0| __lease.get_mut::<__F>()(__argument0));
    }
    impl<__F: 'static> __private::AnswersOnce<__F> for __Closures3_6e57b86b
    where
        __F: for<'__input, '__this> __private::FnOnce(&'__input str) -> usize,
    {
        const RUNNER: __private::Runner = &__private::identity::<
            for<'__input, '__this> fn(&mut __private::Lease<'_>, &'__input str) -> usize,
        >(|__lease, __argument0| __lease.take::<__F>()(__argument0));
    }
    impl<__F: 'static> __private::AnswersWith<__F> for __Closures3_6e57b86b
    where
        __F: for<'__input, '__this> __private::Fn(
            &mut __private::Cx<
                '__this,
                (),
                __private::Body<
                    for<'__body__input> fn(&'__body__input str) -> usize,
                    ((),),
                >,
            >,
            &'__input str,
        ) -> usize,
    {
        const RUNNER: __private::Runner = &__private::identity::<
            for<'__input, '__this> fn(
                &mut __private::Lease<'_>,
                &mut __private::Cx<
                    '__this,
                    (),
                    __private::Body<
                        for<'__body__input> fn(&'__body__input str) -> usize,
                        ((),),
                    >,
                >,
                &'__input str,
            ) -> usize,
        >(|__lease, __cx, __argument0| __lease.get::<__F>()(__cx, __argument0));
    }
    impl<__F: 'static> __private::When<__F> for __Closures3_6e57b86b
    where
        __F: for<'__input, '__this> __private::Fn(&&'__input str) -> bool,
    {
        fn predicate(
            __closure: impl __private::StoredPredicate<__F>,
        ) -> __private::Predicate {
            __private::predicate::<
                dyn for<'__input, '__this> __private::Fn(
                    &&'__input str,
                ) -> bool + __private::Send + __private::Sync,
            >(__private::Box::new(move |__argument0| __closure.get()(__argument0)))
        }
    }
    impl<
        __F,
        __Fut,
        __Threads,
    > __private::AnswersAsync<__F, __Fut, __private::Captured, __Threads>
    for __Closures3_6e57b86b
    where
        __private::Family<
            (
                __private::Spelled<
                    for<'__outer, '__inner> fn(
                        &'__outer &'__inner (),
                    ) -> *const &'__outer str,
                >,
            ),
            usize,
        >: __private::AnswersAsync<__F, __Fut, __private::Captured, __Threads>,
    {
        const RUNNER: __private::Runner = <__private::Family<
            (
                __private::Spelled<
                    for<'__outer, '__inner> fn(
                        &'__outer &'__inner (),
                    ) -> *const &'__outer str,
                >,
            ),
            usize,
        > as __private::AnswersAsync<
            __F,
            __Fut,
            __private::Captured,
            __Threads,
        >>::RUNNER;
    }
    impl<__F> __private::AnswersAsyncLocal<__F> for __Closures3_6e57b86b
    where
        __private::Family<
            (
                __private::Spelled<
                    for<'__outer, '__inner> fn(
                        &'__outer &'__inner (),
                    ) -> *const &'__outer str,
                >,
            ),
            usize,
        >: __private::AnswersAsyncLocal<__F>,
    {
        const RUNNER: __private::Runner = <__private::Family<
            (
                __private::Spelled<
                    for<'__outer, '__inner> fn(
                        &'__outer &'__inner (),
                    ) -> *const &'__outer str,
                >,
            ),
            usize,
        > as __private::AnswersAsyncLocal<__F>>::RUNNER;
    }
};
